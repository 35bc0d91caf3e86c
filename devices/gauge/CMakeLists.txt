ttyplc_folder(gauge PUBLIC api)
