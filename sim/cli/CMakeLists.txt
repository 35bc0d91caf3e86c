ttyplc_folder(cli EXCEPT main.cpp PUBLIC control PRIVATE builtins catalogue)
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/ttyplc)
set_source_files_properties(shim.cpp PROPERTIES COMPILE_DEFINITIONS TTYPLC_LIB_FROM_BIN="${lib_from_bin}")

add_executable(ttyplc main.cpp)
add_dependencies(ttyplc ttyplc-shim)
target_link_libraries(ttyplc PRIVATE cli CLI11::CLI11)
target_compile_definitions(ttyplc PRIVATE TTYPLC_VERSION="${PROJECT_VERSION}")
