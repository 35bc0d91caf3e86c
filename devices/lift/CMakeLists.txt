ttyplc_folder(lift PUBLIC api parts)
