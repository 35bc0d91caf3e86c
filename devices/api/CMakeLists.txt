ttyplc_folder(api PUBLIC base)
