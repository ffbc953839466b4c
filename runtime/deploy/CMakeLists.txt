vitrine_library(deploy
  SOURCES bundle.cpp deployer.cpp download.cpp keys.cpp release_store.cpp
  EXPOSES vitrine::base vitrine::sign
  USES vitrine::net PkgConfig::glib-2.0)
