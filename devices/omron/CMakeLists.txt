ttyplc_folder(omron PUBLIC api ladder)

# A program spends its time in calls between small functions, which -O2 does not inline.
target_compile_options(omron PRIVATE $<$<CONFIG:Release>:-O3>)
