# The package is laid out in the build tree's folder `python`, which can be put on PYTHONPATH.
set(package "${PROJECT_BINARY_DIR}/python/shapespline")

Python3_add_library(shapespline_python MODULE WITH_SOABI src/curves.cpp src/shapes.cpp src/surfaces.cpp src/values.cpp)
shapespline_configure(shapespline_python)
set_target_properties(shapespline_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY "${package}")
target_link_libraries(shapespline_python PRIVATE shapespline_models pybind11::headers)
# It compiles in half the time so, and the work is in the libraries.
target_compile_options(shapespline_python PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O1>)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux") # A host with an OCCT of its own must not see our copies of its templates.
  target_link_options(shapespline_python PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/src/exports.map")
endif()

file(GLOB files CONFIGURE_DEPENDS shapespline/*.py shapespline/*.pyi shapespline/py.typed)
foreach(file IN LISTS files)
  cmake_path(GET file FILENAME name)
  configure_file("${file}" "${package}/${name}" COPYONLY)
endforeach()
