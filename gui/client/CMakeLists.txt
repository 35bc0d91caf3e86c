ttyplc_folder(gui_client PUBLIC io Threads::Threads)
