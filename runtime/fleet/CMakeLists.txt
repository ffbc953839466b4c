vitrine_library(fleet
  SOURCES agent.cpp broker_config.cpp operator_client.cpp play_csv_writer.cpp play_log.cpp
  EXPOSES vitrine::base vitrine::control vitrine::deploy vitrine::net vitrine::output
  USES PkgConfig::glib-2.0)
