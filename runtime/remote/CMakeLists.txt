vitrine_library(remote
  SOURCES remote_control.cpp
  EXPOSES vitrine::api vitrine::fleet
  USES vitrine::base vitrine::control)
