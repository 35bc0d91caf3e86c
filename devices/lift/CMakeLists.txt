ttyplc_folder(lift
  SOURCES alarms.cpp control.cpp faults.cpp io.cpp lift.cpp mechanics.cpp orders.cpp positioner.cpp
          registers.cpp surface_tracker.cpp
  PUBLIC core parts)
