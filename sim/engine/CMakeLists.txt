ttyplc_folder(engine SOURCES device.cpp line.cpp station.cpp world.cpp PUBLIC core)
