ttyplc_folder(hunt PUBLIC runtime PRIVATE builtins)
