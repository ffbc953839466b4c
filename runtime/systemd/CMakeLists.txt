vitrine_library(systemd
  SOURCES notifier.cpp
  EXPOSES vitrine::output vitrine::sign
  USES vitrine::base)
