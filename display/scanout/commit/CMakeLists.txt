vitrine_library(scanout_commit
  SOURCES arrangement.cpp commit_tracker.cpp image_importer.cpp memory_meter.cpp
  EXPOSES vitrine::scanout_select)
