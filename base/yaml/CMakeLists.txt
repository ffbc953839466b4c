vitrine_library(yaml
  SOURCES document.cpp drafts.cpp keys.cpp schema.cpp syntax_hints.cpp value_types.cpp
  EXPOSES vitrine::base vitrine::geometry nlohmann_json::nlohmann_json
  USES PkgConfig::yaml-cpp)
