ttyplc_folder(gui_kit PUBLIC base imgui PRIVATE Fontconfig::Fontconfig)
