find_package(Fontconfig REQUIRED)
find_package(glfw3 REQUIRED)
find_package(OpenGL REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

# Some packages of Dear ImGui have no pkg-config file, and their headers are in different places.
# CMAKE_PREFIX_PATH comes before the hints, so it chooses between two installed versions.
pkg_check_modules(imgui_pc QUIET imgui)
find_library(imgui_library imgui HINTS ${imgui_pc_LIBRARY_DIRS} REQUIRED)
find_path(imgui_headers imgui.h HINTS ${imgui_pc_INCLUDE_DIRS} PATH_SUFFIXES imgui REQUIRED)
find_path(imgui_backend_headers imgui_impl_glfw.h
  PATHS ${imgui_headers} PATH_SUFFIXES backends NO_DEFAULT_PATH REQUIRED)

# The library contains the back ends, so their libraries must be linked after it.
add_library(imgui INTERFACE)
target_include_directories(imgui SYSTEM INTERFACE ${imgui_headers} ${imgui_backend_headers})
target_link_libraries(imgui INTERFACE ${imgui_library} PkgConfig::stb glfw OpenGL::GL ${CMAKE_DL_LIBS})

add_subdirectory(client)
add_subdirectory(kit)
add_subdirectory(machines)
add_subdirectory(panels)
add_subdirectory(app)
