ttyplc_folder(scenario PUBLIC engine
  PRIVATE builtins catalogue system transport ${dynamite_library} ${yaml_library})
