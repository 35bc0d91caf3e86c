ttyplc_folder(engine PUBLIC core)
