# The stages that curves in space and curves on surfaces share. Each library gets a hidden copy.
add_library(shapespline_common OBJECT
  src/common/bernstein.cpp
  src/common/criterion.cpp
  src/common/crossing.cpp
  src/common/find_parameters.cpp
  src/common/layout.cpp
  src/common/numerics.cpp
  src/common/overlaps.cpp
  src/common/paper_spline.cpp
  src/common/parallel.cpp
  src/common/spline.cpp
  src/common/turns.cpp)
shapespline_configure(shapespline_common)
target_include_directories(shapespline_common PUBLIC src include "${shapespline_GENERATED_DIR}")
if(WIN32) # The copy within the core library must not import from it.
  target_compile_definitions(shapespline_common PRIVATE SHAPESPLINE_CORE_STATIC_DEFINE)
endif()
target_link_libraries(shapespline_common PUBLIC shapespline::occt_headers Boost::headers)

shapespline_add_library(core SHAPESPLINE_API
  src/error.cpp
  src/global/hat_spline.cpp
  src/global/paper_methods.cpp
  src/global/tension.cpp
  src/hermite/approximate.cpp
  src/hermite/g2_span.cpp
  src/hermite/hermite.cpp
  src/interpolate.cpp
  src/local/hermite_spline.cpp
  src/local/interpolate_values.cpp
  src/local/l1_rule.cpp
  src/local/local_methods.cpp
  src/shape/check_rounding.cpp
  src/shape/check_shape.cpp
  src/shape/find_self_crossings.cpp
  src/shape/judge.cpp
  src/shape/measure.cpp
  src/shape/pieces.cpp
  src/shape/polygon.cpp)
target_link_libraries(shapespline_core PUBLIC TKernel TKMath TKG2d TKG3d
  PRIVATE $<BUILD_INTERFACE:shapespline_common>)
