ttyplc_folder(melsec PUBLIC core)
