ttyplc_folder(gui_kit PUBLIC base imgui)
target_compile_definitions(gui_kit PRIVATE TTYPLC_FONTS="${TTYPLC_FONTS}")
