vitrine_library(scanout_kms
  SOURCES
    allocator.cpp atomic.cpp card.cpp connector_name.cpp device.cpp discovery.cpp leftovers.cpp
    topology.cpp
  EXPOSES vitrine::scanout vitrine::scanout_driver
  USES PkgConfig::gbm)
