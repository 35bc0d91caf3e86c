ttyplc_folder(parts PUBLIC core)
