ttyplc_folder(gui_kit PUBLIC system imgui)
target_compile_definitions(gui_kit PRIVATE TTYPLC_FONTS="${TTYPLC_FONTS}")
