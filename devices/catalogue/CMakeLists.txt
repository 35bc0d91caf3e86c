ttyplc_folder(catalogue SOURCES catalogue.cpp PUBLIC core PRIVATE lift melsec)
