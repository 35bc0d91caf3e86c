find_package(Boost 1.81 CONFIG REQUIRED)
find_library(boost_url_library NAMES libboost_url.a boost_url HINTS ${Boost_DIR}/../.. REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(tl-expected REQUIRED)
find_package(yaml-cpp REQUIRED)
find_path(utf8_headers utf8.h PATH_SUFFIXES utf8cpp REQUIRED)
find_library(dynamite_library NAMES libdynamite.a dynamite REQUIRED)

set(fmt_library fmt::fmt)
set(xml_library pugixml::pugixml)
set(yaml_library $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>) # from 0.8

# One shared C++ library would bring the shared libstdc++ back, so it is all of them or none.
find_library(xml_archive libpugixml.a)
find_library(yaml_archive libyaml-cpp.a)
if(TTYPLC_STATIC AND xml_archive AND yaml_archive AND fmt_VERSION_MAJOR EQUAL 9)
  add_library(fmt_archive STATIC cmake/fmt_archive.cpp)
  target_include_directories(fmt_archive SYSTEM PUBLIC
    $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
  set(fmt_library fmt_archive)
  set(xml_library ${xml_archive})
  set(yaml_library ${yaml_archive})
  add_link_options(-static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()

add_library(asio INTERFACE)
target_link_libraries(asio INTERFACE Boost::headers)
target_compile_definitions(asio INTERFACE BOOST_ASIO_DISABLE_THREADS BOOST_ASIO_NO_DEPRECATED)
