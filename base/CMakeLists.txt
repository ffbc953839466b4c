vitrine_room(base
  SOURCES
    confinement.cpp digest.cpp file.cpp log.cpp module.cpp png_writer.cpp problem.cpp repeats.cpp
    strings.cpp temporary_folder.cpp timer_fd.cpp uevents.cpp unicode.cpp
  EXPOSES fmt::fmt
  USES PkgConfig::glib-2.0 PkgConfig::libpng PkgConfig::libudev ${CMAKE_DL_LIBS})
set_source_files_properties(module.cpp PROPERTIES
  COMPILE_DEFINITIONS VITRINE_BIN_TO_MODULES="${VITRINE_BIN_TO_MODULES}")

vitrine_room(yaml
  SOURCES yaml/document.cpp yaml/keys.cpp yaml/kinds.cpp yaml/schema.cpp yaml/slips.cpp
  EXPOSES vitrine::base vitrine::geometry nlohmann_json::nlohmann_json
  USES PkgConfig::yaml-cpp)
