ttyplc_folder(scenario PUBLIC engine
  PRIVATE builtins catalogue ${dynamite_library} ${yaml_library})
