# Finds OCCT, for this project and for those that use its installed package.
# Sets shapespline_OCCT_PROBLEM if it is missing or unfit.

set(shapespline_OCCT_PROBLEM "")
# OCCT matches a requested version exactly, and reports success with modules missing.
find_package(OpenCASCADE QUIET)
if(NOT OpenCASCADE_FOUND OR NOT TARGET TKG3d)
  set(shapespline_OCCT_PROBLEM
    "shapespline needs OpenCASCADE. Install its development packages, or set OpenCASCADE_DIR.")
elseif("${OpenCASCADE_MAJOR_VERSION}.${OpenCASCADE_MINOR_VERSION}" VERSION_LESS 7.6)
  set(shapespline_OCCT_PROBLEM
    "shapespline needs OpenCASCADE 7.6 or later; found ${OpenCASCADE_MAJOR_VERSION}.${OpenCASCADE_MINOR_VERSION}.")
elseif(NOT TARGET shapespline::occt_headers)
  # OCCT's own targets carry no include path.
  add_library(shapespline::occt_headers INTERFACE IMPORTED GLOBAL)
  target_include_directories(shapespline::occt_headers INTERFACE "${OpenCASCADE_INCLUDE_DIR}")
endif()
