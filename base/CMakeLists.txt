ttyplc_folder(base PUBLIC ${fmt_library} tl::expected nlohmann_json::nlohmann_json)
target_include_directories(base SYSTEM PRIVATE ${utf8_headers})
