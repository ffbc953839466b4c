vitrine_library(state
  SOURCES folder_lock.cpp state_file.cpp
  EXPOSES vitrine::base vitrine::net)
