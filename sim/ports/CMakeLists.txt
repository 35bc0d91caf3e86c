set(shim_sources shim/libserialport.cpp shim/terminal.cpp shim/wire.cpp)
ttyplc_folder(ports EXCEPT ${shim_sources} PUBLIC io scenario)

# The shim is loaded into other people's programs, so it uses no C++ library and no sanitizer.
add_library(ttyplc-shim MODULE ${shim_sources})
target_include_directories(ttyplc-shim PRIVATE ../io/linux)
target_compile_options(ttyplc-shim PRIVATE -fno-sanitize=all -fno-exceptions -fno-threadsafe-statics
  -U_FORTIFY_SOURCE) # which would define readlink() in the C library's header
target_link_options(ttyplc-shim PRIVATE -fno-sanitize=all LINKER:--as-needed)
target_link_libraries(ttyplc-shim PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(ttyplc-shim PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
