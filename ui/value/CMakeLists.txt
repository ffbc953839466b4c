vitrine_library(value
  SOURCES secrets.cpp table.cpp
  EXPOSES vitrine::base vitrine::time
  USES PkgConfig::glib-2.0)
