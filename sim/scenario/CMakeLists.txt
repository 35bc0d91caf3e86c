ttyplc_folder(scenario
  SOURCES device_reader.cpp document.cpp encoding.cpp point_reader.cpp port_spec.cpp problems.cpp
          scenario.cpp source.cpp
  PUBLIC engine
  PRIVATE builtins catalogue ${yaml_library})
