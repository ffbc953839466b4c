vitrine_library(formats
  SOURCES
    cell_types.cpp csv.cpp feed.cpp header.cpp html.cpp ics.cpp ics_rule.cpp ics_series.cpp
    ics_status.cpp ics_syntax.cpp ics_zones.cpp json.cpp number_format.cpp readers.cpp workbook.cpp
  EXPOSES vitrine::base vitrine::value
  USES PkgConfig::glib-2.0 PkgConfig::pugixml)
