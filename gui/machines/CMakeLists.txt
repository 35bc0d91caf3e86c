ttyplc_folder(gui_machines PUBLIC gui_kit gui_client)
