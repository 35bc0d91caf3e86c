ttyplc_folder(parts SOURCES axis.cpp stepper.cpp PUBLIC core)
