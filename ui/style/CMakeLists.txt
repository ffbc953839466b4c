vitrine_library(style
  SOURCES shadow.cpp values.cpp
  EXPOSES vitrine::base vitrine::time vitrine::yaml
  USES PkgConfig::pango)
