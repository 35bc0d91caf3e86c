ttyplc_folder(base PUBLIC ${fmt_library} tl::expected nlohmann_json::nlohmann_json)
target_include_directories(base SYSTEM PRIVATE ${utf8_headers})

# glibc has iconv built in. But a folder in CMAKE_PREFIX_PATH, such as conda's, may bring GNU
# libiconv, whose iconv.h then hides glibc's.
find_library(iconv_library iconv)
if(iconv_library)
  target_link_libraries(base PRIVATE ${iconv_library})
endif()
