# Nearly every file reads these, which is about a quarter of the time that a fresh build takes. The lint
# builds without this, so a missing #include is still found.
add_library(common_headers OBJECT cmake/common_headers.cpp)
target_link_libraries(common_headers PRIVATE ${fmt_library} tl::expected)
target_precompile_headers(common_headers PRIVATE
  <algorithm> <array> <chrono> <cmath> <deque> <filesystem> <functional> <map> <memory> <optional>
  <span> <string> <variant> <vector> <fmt/core.h> <tl/expected.hpp>)

# ttyplc_folder(NAME SOURCES file... [PUBLIC target...] [PRIVATE target...])
#
# Makes the current folder a library. The repository's root is on no include path: each library
# gets a tree that holds a link to its own folder alone. So an #include of a folder that the
# library does not depend on fails to compile, and includes can only point down.
function(ttyplc_folder name)
  cmake_parse_arguments(arg "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})

  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(tree ${PROJECT_BINARY_DIR}/include/${name})
  set(link ${tree}/${folder})
  cmake_path(GET link PARENT_PATH parent)
  file(MAKE_DIRECTORY ${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${link} SYMBOLIC)

  add_library(${name} STATIC ${arg_SOURCES})
  target_include_directories(${name} PUBLIC ${tree})
  target_link_libraries(${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE} ${fmt_library} tl::expected)
  target_precompile_headers(${name} REUSE_FROM common_headers)
endfunction()
