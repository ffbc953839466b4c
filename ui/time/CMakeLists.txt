vitrine_library(time
  SOURCES dates.cpp locale.cpp time_zone.cpp
  EXPOSES vitrine::base
  USES PkgConfig::glib-2.0)
