vitrine_library(api
  SOURCES control_api.cpp
  EXPOSES vitrine::control vitrine::net
  USES vitrine::base vitrine::yaml)
