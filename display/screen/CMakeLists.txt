vitrine_library(screen
  SOURCES composition.cpp plan_cache.cpp plane_damage.cpp
  EXPOSES vitrine::frame vitrine::plan)
