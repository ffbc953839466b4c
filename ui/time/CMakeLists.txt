vitrine_library(time
  SOURCES dates.cpp locale.cpp relative.cpp time_zone.cpp
  EXPOSES vitrine::base
  USES PkgConfig::glib-2.0)
