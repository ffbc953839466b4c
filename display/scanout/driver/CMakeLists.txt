vitrine_library(scanout_driver
  SOURCES card_model.cpp crtc_assignment.cpp habits.cpp modes.cpp plane_probe.cpp
  EXPOSES vitrine::scanout)
