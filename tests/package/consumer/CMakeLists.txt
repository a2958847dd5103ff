# An outside project. It finds the installed package, or fetches the sources if SOURCE_URL is given.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(SOURCE_URL)
  include(FetchContent)
  FetchContent_Declare(shapespline GIT_REPOSITORY "${SOURCE_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(shapespline)
  if(TARGET core_tests OR TARGET shapespline_draw OR TARGET shapespline_tool)
    message(FATAL_ERROR "More than the libraries came along")
  endif()
else()
  find_package(shapespline 0.1 REQUIRED)
endif()

add_executable(in_space in_space.cpp)
target_link_libraries(in_space PRIVATE shapespline::core)
add_executable(on_surface on_surface.cpp)
target_link_libraries(on_surface PRIVATE shapespline::surfaces)
