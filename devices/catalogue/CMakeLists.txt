ttyplc_folder(catalogue SOURCES catalogue.cpp PUBLIC core PRIVATE cutter lift melsec omron)
