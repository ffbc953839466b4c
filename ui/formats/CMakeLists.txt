vitrine_library(formats
  SOURCES cell_types.cpp csv.cpp feed.cpp html.cpp ics.cpp json.cpp readers.cpp
  EXPOSES vitrine::base vitrine::value
  USES PkgConfig::glib-2.0 PkgConfig::pugixml)
