vitrine_library(geometry
  SOURCES damage.cpp rect.cpp region.cpp rotation.cpp shift.cpp
  EXPOSES PkgConfig::pixman-1)
