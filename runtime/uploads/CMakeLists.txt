vitrine_library(uploads
  SOURCES incoming_file.cpp media_probe.cpp playlist_item.cpp playlist_store.cpp
  EXPOSES vitrine::base vitrine::model vitrine::net vitrine::state vitrine::widgets
  USES vitrine::frame vitrine::image vitrine::style vitrine::video vitrine::yaml)
