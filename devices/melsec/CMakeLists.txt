ttyplc_folder(melsec PUBLIC api ladder)
