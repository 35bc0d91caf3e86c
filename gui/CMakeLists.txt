find_package(glfw3 REQUIRED)
find_package(OpenGL REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(dear_imgui REQUIRED IMPORTED_TARGET imgui stb)
set(TTYPLC_FONTS /usr/share/fonts/truetype/vlgothic CACHE PATH "Where the VL Gothic fonts are")

# The archive has the back ends in it, and so needs their libraries after it.
add_library(imgui INTERFACE)
target_link_libraries(imgui INTERFACE PkgConfig::dear_imgui glfw OpenGL::GL ${CMAKE_DL_LIBS})

add_subdirectory(client)
add_subdirectory(kit)
add_subdirectory(panels)
add_subdirectory(app)
