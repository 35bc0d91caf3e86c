ttyplc_folder(control
  SOURCES address.cpp api.cpp client.cpp guard.cpp http.cpp server.cpp socket.cpp
  PUBLIC play ports
  PRIVATE asio)
