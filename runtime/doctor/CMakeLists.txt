vitrine_library(doctor
  SOURCES checks.cpp
  EXPOSES vitrine::output
  USES vitrine::base vitrine::loop vitrine::text)
