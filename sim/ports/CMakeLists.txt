# Asio, set up once for everything that shares the event loop.
add_library(asio INTERFACE)
target_link_libraries(asio INTERFACE Boost::headers)
target_compile_definitions(asio INTERFACE BOOST_ASIO_DISABLE_THREADS BOOST_ASIO_NO_DEPRECATED)

ttyplc_folder(ports
  SOURCES host_cable.cpp open_watcher.cpp pty.cpp pty_link.cpp pty_port.cpp terminal_settings.cpp
  PUBLIC scenario
  PRIVATE asio)
