function(shapespline_add_program target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${target} ${arg_SOURCES})
  shapespline_configure(${target})
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/tests")
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES})
endfunction()

find_path(SHAPESPLINE_OCCT_SAMPLES step/linkrods.step
  HINTS "${OpenCASCADE_RESOURCE_DIR}/../data" DOC "OCCT's sample data (the occt-misc package)" REQUIRED)
add_library(test_support STATIC support/surfaces.cpp)
shapespline_configure(test_support)
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PRIVATE OCCT_SAMPLES="${SHAPESPLINE_OCCT_SAMPLES}")
target_link_libraries(test_support PUBLIC shapespline::surfaces TKBO TKPrim TKMesh TKOffset ${shapespline_EXCHANGE_TOOLKITS})

if(SHAPESPLINE_BUILD_BENCHMARKS)
  find_package(benchmark REQUIRED)
  shapespline_add_program(shapespline_bench
    SOURCES benchmarks/curves_bench.cpp
    LIBRARIES shapespline::core TKGeomAlgo benchmark::benchmark_main)
endif()

if(NOT SHAPESPLINE_BUILD_TESTS)
  return()
endif()

find_package(Boost 1.71 REQUIRED CONFIG COMPONENTS unit_test_framework)

# A Boost.Test program from <folder>/<suite>_test.cpp, with one CTest test a suite.
function(shapespline_add_suites folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SUITES;LIBRARIES")
  set(sources support/main.cpp)
  foreach(suite IN LISTS arg_SUITES)
    list(APPEND sources ${folder}/${suite}_test.cpp)
    add_test(NAME ${folder}.${suite} COMMAND ${folder}_tests --run_test=${suite}_suite)
  endforeach()
  shapespline_add_program(${folder}_tests SOURCES ${sources} LIBRARIES Boost::unit_test_framework ${arg_LIBRARIES})
endfunction()

shapespline_add_suites(core
  SUITES check_shape hermite interpolate l1 paper_methods tension
  LIBRARIES shapespline::core TKGeomAlgo)
shapespline_add_program(fingerprint SOURCES core/fingerprint.cpp LIBRARIES shapespline::core)
add_test(NAME core.same_bits
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:fingerprint> -P ${CMAKE_CURRENT_SOURCE_DIR}/core/same_bits.cmake)

find_path(GEOGRAPHICLIB_INCLUDE_DIR GeographicLib/Geodesic.hpp REQUIRED)
find_library(GEOGRAPHICLIB_LIBRARY NAMES GeographicLib Geographic REQUIRED)
shapespline_add_suites(surfaces
  SUITES geodesic interpolate_on_surface intrinsic occt_accepts trim
  LIBRARIES test_support ${GEOGRAPHICLIB_LIBRARY})
target_include_directories(surfaces_tests SYSTEM PRIVATE ${GEOGRAPHICLIB_INCLUDE_DIR})
shapespline_add_program(sweep SOURCES surfaces/sweep.cpp LIBRARIES test_support)
