ttyplc_folder(ladder PUBLIC api)
