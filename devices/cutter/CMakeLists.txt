ttyplc_folder(cutter
  SOURCES alarms.cpp axis_driver.cpp control.cpp cutter.cpp faults.cpp io.cpp mechanics.cpp orders.cpp plan.cpp
          registers.cpp
  PUBLIC core parts)
