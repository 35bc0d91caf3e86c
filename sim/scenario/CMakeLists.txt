ttyplc_folder(scenario PUBLIC engine
  PRIVATE builtins catalogue transport ${dynamite_library} ${yaml_library})
