# Provides shapespline::core and shapespline::surfaces.
include("${CMAKE_CURRENT_LIST_DIR}/occt.cmake")
if(shapespline_OCCT_PROBLEM)
  set(shapespline_FOUND FALSE)
  set(shapespline_NOT_FOUND_MESSAGE "${shapespline_OCCT_PROBLEM}")
  return()
endif()
include("${CMAKE_CURRENT_LIST_DIR}/shapespline-targets.cmake")
