ttyplc_folder(omron PUBLIC api ladder)

# A program's time goes in calls between these files' small functions, which -O2 does not inline.
set_source_files_properties(program/arithmetic.cpp program/execution.cpp program/interpreter.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
