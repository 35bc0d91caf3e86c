ttyplc_folder(control PUBLIC play report ports io)
