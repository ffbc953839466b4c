vitrine_library(expr
  SOURCES
    conversions.cpp dependencies.cpp eval_context.cpp evaluator.cpp expression.cpp filters.cpp
    list_filters.cpp operators.cpp parser.cpp query.cpp scene_environment.cpp selection.cpp
    source.cpp time_filters.cpp
  EXPOSES
    vitrine::base vitrine::formats vitrine::style vitrine::time vitrine::value
  USES PkgConfig::glib-2.0)
