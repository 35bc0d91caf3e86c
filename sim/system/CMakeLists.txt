ttyplc_folder(system PUBLIC core nlohmann_json::nlohmann_json)
