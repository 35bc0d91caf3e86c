ttyplc_folder(transport PUBLIC base PRIVATE asio)
