vitrine_library(model
  SOURCES
    action.cpp element.cpp kiosk_setup.cpp layer.cpp layout.cpp motion.cpp playlist.cpp
    screens.cpp when.cpp
  EXPOSES vitrine::base vitrine::expr vitrine::paint vitrine::style vitrine::value)
