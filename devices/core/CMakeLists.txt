ttyplc_folder(core PUBLIC base)
