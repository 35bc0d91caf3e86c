ttyplc_folder(engine PUBLIC api)
