ttyplc_folder(control PUBLIC play ports io)
