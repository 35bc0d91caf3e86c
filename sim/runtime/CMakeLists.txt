ttyplc_folder(runtime PUBLIC control ports report)

file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/ttyplc)
target_compile_definitions(runtime PRIVATE TTYPLC_LIB_FROM_BIN="${lib_from_bin}")
