ttyplc_folder(gui_link PUBLIC io Threads::Threads)
