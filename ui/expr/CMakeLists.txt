vitrine_library(expr
  SOURCES
    dependencies.cpp eval_context.cpp evaluation.cpp expression.cpp parser.cpp scene_environment.cpp
    source.cpp
  EXPOSES
    vitrine::base vitrine::formats vitrine::style vitrine::time vitrine::value
  USES PkgConfig::glib-2.0)
