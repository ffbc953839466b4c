vitrine_library(scanout_kms
  SOURCES allocator.cpp atomic.cpp card.cpp device.cpp discovery.cpp plane_probe.cpp topology.cpp
  EXPOSES vitrine::scanout
  USES PkgConfig::gbm)
