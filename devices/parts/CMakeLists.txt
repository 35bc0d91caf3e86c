ttyplc_folder(parts PUBLIC api)
