function(shapespline_add_program target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${target} ${arg_SOURCES})
  shapespline_configure(${target})
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/tests")
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES})
endfunction()

if(SHAPESPLINE_BUILD_FUZZER)
  set(sanitizers address,undefined)
  foreach(target IN ITEMS shapespline_common shapespline_core shapespline_points)
    target_compile_options(${target} PUBLIC
      -g -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link,${sanitizers} -fno-sanitize-recover=all)
  endforeach()
  target_link_options(shapespline_core INTERFACE -fsanitize=fuzzer,${sanitizers})
  shapespline_add_program(fuzz_point_file SOURCES fuzz/fuzz_point_file.cpp LIBRARIES shapespline_points)
  shapespline_add_program(fuzz_fit SOURCES fuzz/fuzz_fit.cpp LIBRARIES shapespline::core)
  return()
endif()

find_path(SHAPESPLINE_OCCT_SAMPLES step/linkrods.step
  HINTS "${OpenCASCADE_RESOURCE_DIR}/../data" DOC "OCCT's sample data (the occt-misc package)")
if(NOT SHAPESPLINE_OCCT_SAMPLES)
  message(STATUS "The tests on OCCT's sample models are left out: name their folder with SHAPESPLINE_OCCT_SAMPLES.")
endif()
add_library(test_support STATIC support/parts.cpp support/surfaces.cpp)
shapespline_configure(test_support)
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC OCCT_SAMPLES="${SHAPESPLINE_OCCT_SAMPLES}")
target_link_libraries(test_support PUBLIC
  shapespline::surfaces TKBO TKBool TKFillet TKPrim TKMesh TKOffset ${shapespline_EXCHANGE_TOOLKITS})

if(SHAPESPLINE_BUILD_BENCHMARKS)
  find_package(benchmark REQUIRED)
  shapespline_add_program(shapespline_bench
    SOURCES benchmarks/curves_bench.cpp benchmarks/fit_bench.cpp benchmarks/parts_bench.cpp benchmarks/surfaces_bench.cpp
      benchmarks/wrap_bench.cpp
    LIBRARIES test_support benchmark::benchmark_main)
endif()

if(NOT SHAPESPLINE_BUILD_TESTS)
  return()
endif()

find_package(Boost 1.71 REQUIRED CONFIG COMPONENTS unit_test_framework)
add_library(test_main OBJECT support/main.cpp)
shapespline_configure(test_main)
target_link_libraries(test_main PUBLIC Boost::unit_test_framework shapespline::core)

# A Boost.Test program from <folder>/<suite>_test.cpp, with one CTest test a suite.
function(shapespline_add_suites folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SUITES;LIBRARIES")
  foreach(suite IN LISTS arg_SUITES)
    list(APPEND sources ${folder}/${suite}_test.cpp)
    add_test(NAME ${folder}.${suite} COMMAND ${folder}_tests --run_test=${suite}_suite)
  endforeach()
  shapespline_add_program(${folder}_tests SOURCES ${sources} LIBRARIES test_main ${arg_LIBRARIES})
  shapespline_optimise_less(${folder}_tests 0)
  shapespline_precompile(${folder}_tests tests)
endfunction()

shapespline_add_suites(core SUITES advice check_shape clamped fit hermite in_line interpolate l1 progress tension vd_nu
  LIBRARIES TKGeomAlgo)
target_include_directories(core_tests PRIVATE "${PROJECT_SOURCE_DIR}/core/src")
shapespline_add_program(fit_sweep SOURCES core/fit_sweep.cpp LIBRARIES shapespline::core TKGeomAlgo)
add_test(NAME core.fit_sweep COMMAND fit_sweep 1)
shapespline_add_program(fingerprint SOURCES core/fingerprint.cpp LIBRARIES test_support)
add_test(NAME core.same_bits
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:fingerprint> -P ${CMAKE_CURRENT_SOURCE_DIR}/core/same_bits.cmake)

find_path(GEOGRAPHICLIB_INCLUDE_DIR GeographicLib/Geodesic.hpp REQUIRED)
find_library(GEOGRAPHICLIB_LIBRARY NAMES GeographicLib Geographic REQUIRED)
shapespline_add_suites(surfaces
  SUITES assemblies fit_on_surface geodesic habits holes in_line interpolate_on_surface intrinsic large_cuts make_wire occt_accepts
    parts released sketch_region support trim trim_part wrap
  LIBRARIES test_support ${GEOGRAPHICLIB_LIBRARY})
target_include_directories(surfaces_tests SYSTEM PRIVATE ${GEOGRAPHICLIB_INCLUDE_DIR})
shapespline_add_program(sweep SOURCES surfaces/sweep.cpp LIBRARIES test_support)
shapespline_add_program(parts_sweep SOURCES surfaces/parts_sweep.cpp LIBRARIES test_support)
shapespline_add_program(picks_sweep SOURCES surfaces/picks_sweep.cpp LIBRARIES test_support)
shapespline_add_program(modelling_sweep SOURCES surfaces/modelling_sweep.cpp LIBRARIES test_support)
add_test(NAME surfaces.modelling_sweep COMMAND modelling_sweep 11)
add_test(NAME surfaces.picks_awkward COMMAND picks_sweep 1 awkward/)
add_test(NAME surfaces.picks_step COMMAND picks_sweep 3 step/)
add_test(NAME surfaces.sweep_curves COMMAND sweep curves 20 "" 7)
# These two have long spans that stray to other geodesics.
add_test(NAME surfaces.sweep_curves_ball COMMAND sweep curves 3 occ/Ball 2)
add_test(NAME surfaces.sweep_curves_cooker COMMAND sweep curves 2 Cooker 2)
add_test(NAME surfaces.sweep_cuts_step COMMAND sweep cuts 4 step/)
add_test(NAME surfaces.sweep_cuts_iges COMMAND sweep cuts 14 hammer.iges)
foreach(kind IN ITEMS paths curves cuts wraps)
  add_test(NAME surfaces.parts_${kind}_built COMMAND parts_sweep ${kind} 20 built/)
  add_test(NAME surfaces.parts_${kind}_step COMMAND parts_sweep ${kind} 12 step/)
endforeach()

if(SHAPESPLINE_BUILD_TOOL)
  set(SHAPESPLINE_CORPUS "" CACHE PATH "A folder of other people's point files to test on")
  set(suites point_file tool tool_models)
  if(SHAPESPLINE_CORPUS)
    list(APPEND suites corpus)
  endif()
  find_package(nlohmann_json REQUIRED)
  shapespline_add_suites(occ_plugin SUITES ${suites} LIBRARIES shapespline_points test_support nlohmann_json::nlohmann_json)
  target_compile_definitions(occ_plugin_tests PRIVATE CORPUS="${SHAPESPLINE_CORPUS}"
    TOOL="$<TARGET_FILE:shapespline_tool>" SAMPLE_DATA="${PROJECT_SOURCE_DIR}/samples/data")
  add_dependencies(occ_plugin_tests shapespline_tool)
endif()

if(NOT SHAPESPLINE_OCCT_SAMPLES)
  get_property(on_samples DIRECTORY PROPERTY TESTS)
  list(FILTER on_samples INCLUDE REGEX "^core.same_bits|^surfaces.(sweep|picks|parts)_|^occ_plugin.tool")
  set_tests_properties(${on_samples} PROPERTIES DISABLED ON)
endif()

include(python/tests.cmake)

if(NOT SHAPESPLINE_BUILD_TOOL OR NOT SHAPESPLINE_BUILD_DRAW OR NOT SHAPESPLINE_OCCT_SAMPLES)
  return()
endif()

set(samples 01_window 02_thicken 03_groove 04_emboss)
set(programs $<TARGET_FILE:readme_example> $<TARGET_FILE:manual_examples>)
set(scripts ${CMAKE_CURRENT_SOURCE_DIR}/occ_plugin/commands.tcl ${CMAKE_CURRENT_SOURCE_DIR}/occ_plugin/pload.tcl)
foreach(sample IN LISTS samples)
  shapespline_add_program(sample_${sample} SOURCES ../samples/${sample}.cpp LIBRARIES test_support)
  list(APPEND programs $<TARGET_FILE:sample_${sample}>)
  list(APPEND scripts ${PROJECT_SOURCE_DIR}/samples/${sample}.tcl)
endforeach()
include(docs/examples.cmake)

set(places ${PROJECT_BINARY_DIR} ${SHAPESPLINE_OCCT_SAMPLES})
add_test(NAME docs COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/docs/run_docs.sh ${places} ${programs})
set(draw_tests docs)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  add_test(NAME draw.${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/occ_plugin/run_draw.sh ${places} ${script})
  list(APPEND draw_tests draw.${name})
endforeach()

if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libasan.so OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
  set_tests_properties(${draw_tests} PROPERTIES ENVIRONMENT "DRAW_PRELOAD=${runtime} libstdc++.so.6")
  set_property(
    TEST surfaces.occt_accepts surfaces.trim surfaces.sweep_curves surfaces.sweep_cuts_step surfaces.sweep_cuts_iges
      surfaces.habits surfaces.picks_awkward surfaces.picks_step surfaces.sweep_curves_ball surfaces.sweep_curves_cooker
      surfaces.parts surfaces.trim_part surfaces.wrap surfaces.parts_paths_step surfaces.parts_curves_step surfaces.parts_cuts_step
      surfaces.assemblies surfaces.holes surfaces.large_cuts surfaces.sketch_region
      surfaces.parts_cuts_built surfaces.parts_wraps_step occ_plugin.tool occ_plugin.tool_models docs
    APPEND PROPERTY ENVIRONMENT
      LSAN_OPTIONS=print_suppressions=0:suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/occt_leaks.supp)
elseif(SHAPESPLINE_INSTALL)
  set(kinds install TGZ fetch)
  if(python_tests)
    list(APPEND kinds wheel)
  endif()
  if(EXISTS /etc/debian_version)
    list(APPEND kinds DEB)
  endif()
  foreach(kind IN LISTS kinds)
    add_test(NAME package.${kind} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/package/run_package.sh ${kind} ${places})
    set_property(TEST package.${kind} PROPERTY ENVIRONMENT ${python_tests})
  endforeach()
  set_tests_properties(package.fetch PROPERTIES COST 100)
  set_property(TEST docs APPEND PROPERTY ENVIRONMENT ${python_tests})
endif()
