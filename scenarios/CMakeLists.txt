# rows_of(VARIABLE PART PATTERN...): generates one C++ table row for each file.
# PART is STEM or FILENAME: the part of the path that becomes the row's name.
function(rows_of variable part)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  foreach(file IN LISTS files)
    cmake_path(GET file ${part} name)
    file(READ ${file} text)
    string(APPEND rows "\n      Builtin{\"${name}\", R\"file(${text})file\"},")
  endforeach()
  set(${variable} "${rows}" PARENT_SCOPE)
endfunction()

rows_of(scenarios STEM *.yaml)
rows_of(programs FILENAME *.il *.csv)
configure_file(builtins.cpp.in builtins.cpp @ONLY)

ttyplc_folder(builtins SOURCES ${CMAKE_CURRENT_BINARY_DIR}/builtins.cpp)
