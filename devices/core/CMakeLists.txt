ttyplc_folder(core
  SOURCES notation.cpp serial.cpp settings.cpp tag.cpp text.cpp time.cpp wiring.cpp
  PUBLIC fmt::fmt tl::expected)
