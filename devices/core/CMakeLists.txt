ttyplc_folder(core PUBLIC ${fmt_library} tl::expected)
