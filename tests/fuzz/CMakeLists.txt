add_library(fuzz_targets STATIC file_targets.cpp wire_targets.cpp)
ttyplc_join_sources(fuzz_targets)
target_link_libraries(fuzz_targets PUBLIC play ports report ${fmt_library} tl::expected)
target_compile_definitions(fuzz_targets PRIVATE TTYPLC_ROOT="${PROJECT_SOURCE_DIR}")

# Only Clang has libFuzzer. Elsewhere its entry is compiled, for the lint, and not linked.
add_library(fuzzer_entry OBJECT fuzzer.cpp)
target_link_libraries(fuzzer_entry PUBLIC fuzz_targets)
if(TTYPLC_FUZZ)
  add_executable(fuzzer)
  target_link_libraries(fuzzer PRIVATE fuzzer_entry)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
