vitrine_library(control
  SOURCES override_store.cpp screenshot.cpp status.cpp
  EXPOSES vitrine::deploy vitrine::net vitrine::output vitrine::value)
