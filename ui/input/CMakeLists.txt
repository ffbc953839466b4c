vitrine_library(input
  SOURCES
    action_runner.cpp barcode_detector.cpp gestures.cpp input_router.cpp page_input.cpp
    resolved_request.cpp scroller.cpp
  EXPOSES vitrine::base vitrine::model vitrine::paint vitrine::scene vitrine::value vitrine::web
  USES PkgConfig::glib-2.0)
