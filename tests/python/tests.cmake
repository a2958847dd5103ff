# The tests of the Python package and of the FreeCAD addon. Sets `python_tests` to the environment that they need, if
# they can run.
if(NOT SHAPESPLINE_BUILD_PYTHON OR CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  return()
endif()
find_path(SHAPESPLINE_FREECAD_LIBRARY FreeCAD.so PATHS /usr/lib/freecad-python3/lib /usr/lib/freecad/lib /usr/lib64/freecad/lib64
  DOC "The folder of FreeCAD's Python modules")
execute_process(COMMAND "${Python3_EXECUTABLE}" -c "import pytest, scipy" RESULT_VARIABLE missing OUTPUT_QUIET ERROR_QUIET)
if(missing OR NOT SHAPESPLINE_FREECAD_LIBRARY)
  message(WARNING "The Python tests are left out: they need FreeCAD, and pytest and SciPy for ${Python3_EXECUTABLE}.")
  return()
endif()

set(python_tests "PYTHON=${Python3_EXECUTABLE}" PYTHONDONTWRITEBYTECODE=1 "OCCT_SAMPLES=${SHAPESPLINE_OCCT_SAMPLES}"
  "FREECAD_LIBRARY=${SHAPESPLINE_FREECAD_LIBRARY}")
foreach(suite IN ITEMS package freecad)
  add_test(NAME python.${suite}
    COMMAND "${Python3_EXECUTABLE}" -m pytest -q -p no:cacheprovider "${CMAKE_CURRENT_LIST_DIR}/test_${suite}.py")
  set_property(TEST python.${suite} PROPERTY ENVIRONMENT
    ${python_tests} "PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/occ_plugin/freecad")
endforeach()
