ttyplc_folder(base PUBLIC ${fmt_library} tl::expected nlohmann_json::nlohmann_json)
