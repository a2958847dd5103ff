# The tests of the Python package and of the FreeCAD addon. Sets `python_tests` to the environment that they need, if
# they can run.
if(NOT SHAPESPLINE_BUILD_PYTHON OR CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  return()
endif()
# The system's FreeCAD does not serve a Python from conda.
if(SHAPESPLINE_CONDA_PREFIX)
  set(freecad_folders "${SHAPESPLINE_CONDA_PREFIX}/lib")
else()
  set(freecad_folders /usr/lib/freecad/lib /usr/lib/freecad-python3/lib /usr/lib64/freecad/lib64)
endif()
find_path(SHAPESPLINE_FREECAD_LIBRARY FreeCAD.so PATHS ${freecad_folders} DOC "The folder of FreeCAD's Python modules")
execute_process(COMMAND "${Python3_EXECUTABLE}" -c "import pytest, scipy" RESULT_VARIABLE missing OUTPUT_QUIET ERROR_QUIET)
if(missing)
  message(WARNING "The Python tests are left out: they need pytest and SciPy for ${Python3_EXECUTABLE}.")
  return()
endif()

set(environment "PYTHON=${Python3_EXECUTABLE}" PYTHONDONTWRITEBYTECODE=1 "OCCT_SAMPLES=${SHAPESPLINE_OCCT_SAMPLES}")
set(suites package inputs)
if(SHAPESPLINE_FREECAD_LIBRARY)
  list(APPEND environment "FREECAD_LIBRARY=${SHAPESPLINE_FREECAD_LIBRARY}")
  list(APPEND suites freecad freecad_modelling freecad_files fonts)
  set(python_tests ${environment})
else()
  message(STATUS "The tests in FreeCAD are left out: name its Python modules' folder with SHAPESPLINE_FREECAD_LIBRARY.")
endif()
foreach(suite IN LISTS suites)
  add_test(NAME python.${suite}
    COMMAND "${Python3_EXECUTABLE}" -m pytest -q -p no:cacheprovider "${CMAKE_CURRENT_LIST_DIR}/test_${suite}.py")
  set_property(TEST python.${suite} PROPERTY ENVIRONMENT ${environment} "BUILD=${PROJECT_BINARY_DIR}"
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/occ_plugin/freecad")
  set_property(TEST python.${suite} PROPERTY SKIP_RETURN_CODE 5) # pytest's, if a module that all its tests need is missing
endforeach()
