ttyplc_folder(parts SOURCES axis.cpp PUBLIC core)
