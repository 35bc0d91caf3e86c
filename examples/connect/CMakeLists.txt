find_package(Qt6 REQUIRED COMPONENTS SerialPort)

add_executable(asio_host asio_host.cpp)
target_link_libraries(asio_host PRIVATE Boost::headers)

add_executable(termios2_host termios2_host.cpp)

find_library(serialport_library serialport REQUIRED)
add_executable(libserialport_host libserialport_host.cpp)
target_link_libraries(libserialport_host PRIVATE ${serialport_library})

add_executable(qt_host qt_host.cpp)
target_link_libraries(qt_host PRIVATE Qt6::SerialPort)
set_property(TARGET qt_host PROPERTY LINK_OPTIONS "") # Qt needs the shared C++ library

# Built with ASan, so that the tests show that the shim works with such a host.
target_compile_options(asio_host PRIVATE -O0 -fsanitize=address)
target_link_options(asio_host PRIVATE -fsanitize=address)
