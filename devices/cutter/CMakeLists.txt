ttyplc_folder(cutter PUBLIC core parts)
