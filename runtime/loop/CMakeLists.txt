vitrine_library(loop
  SOURCES event_loop.cpp
  EXPOSES vitrine::base)
