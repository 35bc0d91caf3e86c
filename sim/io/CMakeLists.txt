ttyplc_folder(io PUBLIC base PRIVATE asio)
