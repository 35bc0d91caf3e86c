find_package(doctest REQUIRED)

file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
if(NOT TTYPLC_GUI)
  list(FILTER sources EXCLUDE REGEX ^gui/)
endif()
add_executable(unit_tests ${sources})
ttyplc_join_sources(unit_tests)
# It asks doctest.h for the implementation, so it must be the first to include it.
set_source_files_properties(support/main.cpp PROPERTIES UNITY_GROUP main)
target_include_directories(unit_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(unit_tests PRIVATE builtins catalogue cutter fuzz_targets hunt lift melsec omron doctest::doctest)
target_compile_definitions(unit_tests PRIVATE TTYPLC_ROOT="${PROJECT_SOURCE_DIR}")
# Tests are long and run once, so they are quicker unoptimised.
target_compile_options(unit_tests PRIVATE -O0)

include(${doctest_DIR}/doctest.cmake)
doctest_discover_tests(unit_tests)

# Debian's Python packages are for Debian's interpreter, which may not be first on PATH.
find_program(TTYPLC_PYTHON python3 HINTS /usr/bin REQUIRED)
function(add_python_tests group folder)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/test_*.py)
  foreach(file IN LISTS files)
    cmake_path(GET file STEM name)
    add_test(NAME ${group}/${name} COMMAND ${TTYPLC_PYTHON} -B -m pytest -q -p no:cacheprovider ${file})
    set_tests_properties(${group}/${name} PROPERTIES ENVIRONMENT TTYPLC=$<TARGET_FILE:ttyplc>)
  endforeach()
endfunction()

add_python_tests(hosts hosts)
add_python_tests(examples ../examples/hosts)
if(TTYPLC_GUI)
  target_link_libraries(unit_tests PRIVATE gui_client)
  add_python_tests(gui gui)
endif()
