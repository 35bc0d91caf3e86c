ttyplc_folder(io PUBLIC base PRIVATE api asio ${boost_url_library})
