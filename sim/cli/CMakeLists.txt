ttyplc_folder(cli
  SOURCES check.cpp console.cpp host.cpp host_job.cpp list.cpp ready_file.cpp run.cpp
          run_report.cpp runner.cpp show.cpp trace.cpp
  PUBLIC ports
  PRIVATE asio builtins catalogue nlohmann_json::nlohmann_json)

add_executable(ttyplc main.cpp)
target_link_libraries(ttyplc PRIVATE cli CLI11::CLI11)
target_compile_definitions(ttyplc PRIVATE TTYPLC_VERSION="${PROJECT_VERSION}")
