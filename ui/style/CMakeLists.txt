vitrine_library(style
  SOURCES values.cpp
  EXPOSES vitrine::base vitrine::time vitrine::yaml
  USES PkgConfig::pango)
