vitrine_library(sign
  SOURCES
    error_screen.cpp host_addresses.cpp input_controller.cpp last_good.cpp
    layout_selector.cpp sign.cpp startup_fallback.cpp
  EXPOSES
    vitrine::base vitrine::input vitrine::loader vitrine::loop vitrine::model vitrine::net
    vitrine::output vitrine::sources)
