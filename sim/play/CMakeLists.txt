ttyplc_folder(play
  SOURCES director.cpp failure.cpp json_reader.cpp json_writer.cpp logbook.cpp simulation.cpp
          stored.cpp task.cpp
  PUBLIC scenario nlohmann_json::nlohmann_json)
