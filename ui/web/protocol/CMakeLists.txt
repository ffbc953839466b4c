vitrine_library(web_protocol
  SOURCES channel.cpp page_request.cpp shared_picture.cpp
  EXPOSES vitrine::base vitrine::geometry
  USES nlohmann_json::nlohmann_json)
