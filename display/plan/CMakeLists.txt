vitrine_library(plan
  SOURCES plan.cpp
  EXPOSES vitrine::geometry)
