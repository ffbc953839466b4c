add_subdirectory(protocol)

vitrine_library(web
  SOURCES
    browser_connection.cpp page_loader.cpp page_picture.cpp page_pool.cpp page_spec.cpp
    snapshot_cache.cpp
  EXPOSES vitrine::base vitrine::frame vitrine::style vitrine::value vitrine::web_protocol
  USES vitrine::expr vitrine::image PkgConfig::glib-2.0)
target_compile_definitions(vitrine_web PRIVATE VITRINE_BIN_TO_MODULES="${VITRINE_BIN_TO_MODULES}")
