vitrine_room(base
  SOURCES file.cpp log.cpp png_writer.cpp problem.cpp strings.cpp timer_fd.cpp uevents.cpp unicode.cpp
  EXPOSES fmt::fmt
  USES PkgConfig::libpng PkgConfig::libudev)

vitrine_room(yaml
  SOURCES yaml/document.cpp yaml/keys.cpp yaml/kinds.cpp yaml/slips.cpp
  EXPOSES vitrine::base vitrine::geometry nlohmann_json::nlohmann_json
  USES PkgConfig::yaml-cpp)
