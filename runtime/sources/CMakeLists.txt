vitrine_library(sources
  SOURCES cache.cpp fetch_job.cpp store.cpp
  EXPOSES vitrine::base vitrine::expr vitrine::model
  USES vitrine::net vitrine::value PkgConfig::glib-2.0)
