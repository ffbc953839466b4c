vitrine_library(widgets
  SOURCES
    analog_clock.cpp box.cpp box_style.cpp button.cpp chart.cpp clock.cpp countdown.cpp grid.cpp
    image.cpp input.cpp keyboard.cpp list.cpp media_address.cpp
    paging.cpp progress.cpp qr.cpp slide_files.cpp slide_folder.cpp
    slides.cpp slideshow.cpp stack.cpp table.cpp text.cpp ticker.cpp toggle.cpp video.cpp
    ticker_strip.cpp video_sprite.cpp web.cpp web_sprite.cpp
    gauge.cpp series.cpp sparkline.cpp video_fill.cpp weather_art.cpp weather_icon.cpp
  EXPOSES vitrine::image vitrine::model vitrine::video vitrine::web
  USES vitrine::base vitrine::expr vitrine::text PkgConfig::glib-2.0)
