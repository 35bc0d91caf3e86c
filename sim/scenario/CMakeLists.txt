ttyplc_folder(scenario PUBLIC engine
  PRIVATE builtins catalogue io ${dynamite_library} ${yaml_library})
