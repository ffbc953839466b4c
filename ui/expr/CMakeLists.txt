vitrine_library(expr
  SOURCES evaluation.cpp expression.cpp parser.cpp source.cpp
  EXPOSES
    vitrine::base vitrine::formats vitrine::model vitrine::style vitrine::time vitrine::value
  USES PkgConfig::glib-2.0)
