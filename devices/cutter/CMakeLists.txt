ttyplc_folder(cutter PUBLIC api parts)
