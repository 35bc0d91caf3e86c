ttyplc_folder(lift PUBLIC core parts)
