# The parts of the tool and the plugin. They are not installed on their own.
function(shapespline_add_part target)
  add_library(${target} STATIC ${ARGN})
  shapespline_configure(${target})
  target_include_directories(${target} PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
  target_compile_definitions(${target} PUBLIC SHAPESPLINE_VERSION="${PROJECT_VERSION}")
endfunction()

shapespline_add_part(shapespline_points
  io/columns.cpp io/decimal_marks.cpp io/fields.cpp io/files.cpp io/foreign_file.cpp io/line_reader.cpp io/names.cpp
  io/point_file.cpp io/remarks.cpp io/system.cpp io/table.cpp)
target_link_libraries(shapespline_points PUBLIC shapespline::core Boost::headers) # The precompiled header is made with its flags.
shapespline_precompile(shapespline_points core)

if(SHAPESPLINE_BUILD_TOOL OR SHAPESPLINE_BUILD_DRAW OR SHAPESPLINE_BUILD_PYTHON)
  shapespline_add_part(shapespline_shapes fields/options.cpp fields/results.cpp io/sew.cpp io/shapes.cpp)
  target_link_libraries(shapespline_shapes PUBLIC shapespline_points shapespline::surfaces TKTopAlgo PRIVATE TKBO TKShHealing)
  shapespline_precompile(shapespline_shapes core)
  target_include_directories(shapespline_shapes PRIVATE "${PROJECT_SOURCE_DIR}/core/src")
endif()

if(SHAPESPLINE_BUILD_TOOL OR SHAPESPLINE_BUILD_PYTHON)
  shapespline_require_toolkits("The tool, or the Python package," ${shapespline_EXCHANGE_TOOLKITS})
  shapespline_add_part(shapespline_models
    io/brep_text.cpp io/clamp.cpp io/damage.cpp io/model_file.cpp io/model_format.cpp io/read_back.cpp io/styles.cpp
    io/translating.cpp)
  target_link_libraries(shapespline_models PUBLIC shapespline_shapes ${shapespline_EXCHANGE_TOOLKITS} PRIVATE TKShHealing)
  shapespline_precompile(shapespline_models core)
  target_include_directories(shapespline_models PRIVATE "${PROJECT_SOURCE_DIR}/core/src")
endif()

if(SHAPESPLINE_BUILD_PYTHON)
  add_subdirectory(python)
endif()

if(NOT SHAPESPLINE_BUILD_TOOL AND NOT SHAPESPLINE_BUILD_DRAW)
  return()
endif()

find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
shapespline_add_part(shapespline_jobs
  io/plot.cpp
  jobs/advice.cpp jobs/arguments.cpp jobs/faces.cpp jobs/flags.cpp jobs/job.cpp jobs/option_list.cpp jobs/peer.cpp jobs/report.cpp jobs/scene.cpp
  jobs/settings.cpp jobs/space_verbs.cpp jobs/surface_verbs.cpp jobs/verbs.cpp jobs/wrap_verb.cpp)
target_link_libraries(shapespline_jobs
  PUBLIC shapespline_shapes nlohmann_json::nlohmann_json
  PRIVATE CLI11::CLI11 TKGeomAlgo TKBO TKShHealing)
shapespline_optimise_less(shapespline_jobs 1)
shapespline_precompile(shapespline_jobs jobs)

if(SHAPESPLINE_BUILD_TOOL)
  add_executable(shapespline_tool cli/console.cpp cli/main.cpp)
  shapespline_configure(shapespline_tool)
  shapespline_optimise_less(shapespline_tool 1)
  set_target_properties(shapespline_tool PROPERTIES OUTPUT_NAME shapespline)
  target_include_directories(shapespline_tool PRIVATE "${PROJECT_SOURCE_DIR}/core/src")
  target_link_libraries(shapespline_tool PRIVATE shapespline_jobs shapespline_models)
endif()

if(SHAPESPLINE_BUILD_DRAW)
  shapespline_require_toolkits("The DRAW plugin (SHAPESPLINE_BUILD_DRAW)" TKDraw TKTopTest)
  find_path(TCL_INCLUDE_PATH tcl.h PATH_SUFFIXES tcl tcl8.6 REQUIRED)
  find_library(TCL_LIBRARY NAMES tcl8.6 tcl86 tcl86t tcl REQUIRED) # From OCCT 7.9 on, TKDraw does not pass it on.
  add_library(shapespline_draw MODULE draw/plugin.cpp draw/tcl_values.cpp)
  shapespline_configure(shapespline_draw)
  shapespline_optimise_less(shapespline_draw 1)
  shapespline_precompile(shapespline_draw jobs)
  # DRAW's pload looks for the name of a shared library, which on macOS is not that of a module.
  set_target_properties(shapespline_draw PROPERTIES SUFFIX "${CMAKE_SHARED_LIBRARY_SUFFIX}")
  generate_export_header(shapespline_draw EXPORT_FILE_NAME draw/export.hpp)
  target_include_directories(shapespline_draw SYSTEM PRIVATE "${TCL_INCLUDE_PATH}")
  target_include_directories(shapespline_draw PRIVATE "${CMAKE_CURRENT_BINARY_DIR}" "${PROJECT_SOURCE_DIR}/core/src")
  target_link_libraries(shapespline_draw PRIVATE shapespline_jobs TKDraw TKTopTest "${TCL_LIBRARY}")
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(shapespline_draw PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/draw/exports.map")
  endif()

  # The Tcl package is in lib/shapespline, in the build tree as in the installed one.
  set(PLUGIN_FROM_PACKAGE "../${CMAKE_SHARED_MODULE_PREFIX}shapespline_draw${CMAKE_SHARED_LIBRARY_SUFFIX}")
  configure_file(draw/pkgIndex.tcl.in "${PROJECT_BINARY_DIR}/lib/shapespline/pkgIndex.tcl" @ONLY)
  configure_file(draw/ShapeSpline "${PROJECT_BINARY_DIR}/lib/shapespline/ShapeSpline" COPYONLY)
endif()
