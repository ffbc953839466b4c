vitrine_room(ui
  SOURCES
    layout/element.cpp layout/layout.cpp layout/screens.cpp layout/values.cpp
    media/image.cpp media/jpeg.cpp media/png.cpp media/resampler.cpp media/webp.cpp
    scene/placement.cpp scene/scene.cpp scene/sheet.cpp scene/sketch.cpp
    text/fonts.cpp text/style.cpp text/text_block.cpp
    time/calendar.cpp time/locale.cpp
    widgets/box.cpp widgets/clock.cpp widgets/image.cpp widgets/registry.cpp widgets/stack.cpp
    widgets/text.cpp
  EXPOSES vitrine::picture vitrine::yaml
  USES
    PkgConfig::glib-2.0 PkgConfig::libexif PkgConfig::libjpeg PkgConfig::libpng PkgConfig::libwebp
    PkgConfig::libwebpdemux PkgConfig::pango)
