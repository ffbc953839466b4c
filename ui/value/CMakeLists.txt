vitrine_library(value
  SOURCES scope.cpp secrets.cpp table.cpp timetable.cpp value.cpp
  EXPOSES vitrine::base vitrine::time
  USES PkgConfig::glib-2.0)
