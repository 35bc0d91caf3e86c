ttyplc_folder(gui_panels PUBLIC gui_kit gui_client)
