vitrine_library(pairing
  SOURCES browser_store.cpp certificate.cpp pairing.cpp pairing_code.cpp
  EXPOSES vitrine::base vitrine::net vitrine::state vitrine::value
  USES vitrine::sign PkgConfig::glib-2.0)
