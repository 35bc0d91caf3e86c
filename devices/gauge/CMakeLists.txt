ttyplc_folder(gauge PUBLIC core)
