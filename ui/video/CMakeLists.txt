vitrine_library(video
  SOURCES clip.cpp frame_sampling.cpp playback.cpp player_pool.cpp
  EXPOSES vitrine::base vitrine::frame vitrine::paint vitrine::style
  USES vitrine::expr vitrine::value)
