vitrine_library(net
  SOURCES credentials.cpp json.cpp web.cpp
  EXPOSES vitrine::base vitrine::value vitrine::yaml
  USES vitrine::time)
