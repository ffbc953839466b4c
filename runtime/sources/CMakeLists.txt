vitrine_library(sources
  SOURCES
    address_trust.cpp answer_checks.cpp asset_store.cpp cache.cpp fetch_job.cpp http_get.cpp
    picture_cache.cpp picture_job.cpp replacements.cpp store.cpp
  EXPOSES vitrine::base vitrine::expr vitrine::model vitrine::net
  USES vitrine::image vitrine::value vitrine::video vitrine::widgets PkgConfig::glib-2.0)
