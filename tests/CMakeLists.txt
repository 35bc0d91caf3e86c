find_package(doctest REQUIRED)

add_executable(unit_tests
  devices/api/dissection_test.cpp
  devices/api/instructions_test.cpp
  devices/api/values_test.cpp
  devices/cutter/cutter_test.cpp
  devices/lift/alarms_test.cpp
  devices/lift/jobs_test.cpp
  devices/melsec/cpu_test.cpp
  devices/melsec/link_modes_test.cpp
  devices/melsec/recovery_test.cpp
  devices/melsec/transcripts_test.cpp
  devices/omron/cpu_test.cpp
  devices/omron/host_link_test.cpp
  devices/omron/program_port_test.cpp
  devices/parts/axis_test.cpp
  devices/parts/parts_test.cpp
  devices/sequencer/sequencer_test.cpp
  fuzz/finds_test.cpp
  sim/cli/trace_test.cpp
  sim/engine/line_faults_test.cpp
  sim/engine/line_test.cpp
  sim/engine/machine_faults_test.cpp
  sim/engine/plc_faults_test.cpp
  sim/play/script_runner_test.cpp
  sim/play/drill_test.cpp
  sim/play/program_snapshot_test.cpp
  sim/play/recording_test.cpp
  sim/play/snapshot_test.cpp
  sim/ports/settings_test.cpp
  sim/scenario/expression_test.cpp
  sim/scenario/scenario_test.cpp
  sim/scenario/script_test.cpp
  support/frames.cpp
  support/lift_rig.cpp
  support/main.cpp
  support/play.cpp
  support/program.cpp
  support/rig.cpp
  support/transcript.cpp)
target_include_directories(unit_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(unit_tests PRIVATE builtins catalogue cli cutter fuzz_targets lift melsec omron doctest::doctest)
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
  target_sources(unit_tests PRIVATE gui/traffic_test.cpp)
  target_link_libraries(unit_tests PRIVATE gui_client)
  add_python_tests(gui gui)
endif()
