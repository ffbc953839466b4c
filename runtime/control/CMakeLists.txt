vitrine_library(control
  SOURCES kept_variables.cpp override_store.cpp playlist_follower.cpp screenshot.cpp status.cpp
  EXPOSES
    vitrine::deploy vitrine::net vitrine::output vitrine::sign vitrine::state vitrine::uploads
    vitrine::value)
