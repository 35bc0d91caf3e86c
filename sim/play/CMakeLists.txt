ttyplc_folder(play PUBLIC scenario)
