ttyplc_folder(transport PUBLIC system PRIVATE asio)
