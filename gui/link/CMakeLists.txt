ttyplc_folder(gui_link PUBLIC transport Threads::Threads)
