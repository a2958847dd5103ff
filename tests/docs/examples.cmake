# Makes programs of the manual's C++ blocks. The README's is a whole program. Each of the others becomes
# a function, which may use `points`, `uv`, `model` and `face`.

function(cpp_blocks page result)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${page}")
  file(READ "${page}" text)
  string(REPLACE ";" "<semicolon>" text "${text}")
  string(REGEX MATCHALL "```cpp\n[^`]*```" blocks "${text}")
  list(TRANSFORM blocks REPLACE "```(cpp)?" "")
  set(${result} "${blocks}" PARENT_SCOPE)
endfunction()

function(write_program name text)
  string(REPLACE "<semicolon>" ";" text "${text}")
  file(GENERATE OUTPUT ${name}.cpp CONTENT "${text}")
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE test_support)
endfunction()

cpp_blocks("${PROJECT_SOURCE_DIR}/README.md" program)
write_program(readme_example "${program}")

set(includes "#include \"support/surfaces.hpp\"\n")
set(bodies "")
file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md")
foreach(page IN LISTS pages)
  cpp_blocks("${page}" blocks)
  foreach(block IN LISTS blocks)
    string(REGEX MATCHALL "#include [^\n]*\n" lines "${block}")
    string(JOIN "" includes "${includes}" ${lines})
    string(REGEX REPLACE "#include [^\n]*\n" "" block "${block}")
    string(APPEND bodies "{${block}}\n")
  endforeach()
endforeach()
write_program(manual_examples "${includes}
int main() {
  const TopoDS_Face face = support::faceOf(support::wavyPatch());
  const TopoDS_Shape model = face;
  const support::UvList uv{{0.2, 0.3}, {0.5, 0.2}, {0.8, 0.4}, {0.7, 0.8}, {0.3, 0.7}};
  const support::PointList points = support::imagesOf(support::wavyPatch(), uv);
${bodies}}\n")
