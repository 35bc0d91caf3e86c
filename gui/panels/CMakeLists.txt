ttyplc_folder(gui_panels PUBLIC gui_machines)
