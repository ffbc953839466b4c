vitrine_library(loop
  SOURCES event_loop.cpp sign_clock.cpp
  EXPOSES vitrine::base)
