vitrine_library(cec
  SOURCES adapter.cpp discovery.cpp tv_controller.cpp tv_link.cpp
  EXPOSES vitrine::base
  USES vitrine::scanout_kms)
