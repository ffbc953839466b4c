vitrine_room(ui
  SOURCES
    data/calendar.cpp data/cells.cpp data/csv.cpp data/evaluation.cpp data/expression.cpp
    data/feed.cpp data/html.cpp data/json.cpp data/readers.cpp data/secrets.cpp data/source.cpp
    data/syntax.cpp data/table.cpp
    layout/element.cpp layout/expand.cpp layout/layer.cpp layout/layout.cpp layout/motion.cpp
    layout/screens.cpp layout/values.cpp layout/when.cpp
    media/animation.cpp media/gif.cpp media/image.cpp media/jpeg.cpp media/orientation.cpp
    media/pictures.cpp media/png.cpp media/resampler.cpp media/webp.cpp
    scene/director.cpp scene/furniture.cpp scene/overlay.cpp scene/pages.cpp scene/placement.cpp
    scene/rounded.cpp scene/scene.cpp scene/sheet.cpp scene/sketch.cpp
    text/fonts.cpp text/glyph.cpp text/readout.cpp text/style.cpp text/text_block.cpp
    time/calendar.cpp time/dates.cpp time/locale.cpp time/rotation.cpp
    touch/action.cpp touch/call.cpp touch/gestures.cpp touch/gui.cpp touch/kiosk.cpp
    touch/performer.cpp touch/scanner.cpp touch/scroller.cpp touch/setup.cpp
    video/clip.cpp video/projector.cpp video/reel.cpp
    widgets/analog_clock.cpp widgets/box.cpp widgets/button.cpp widgets/chart.cpp widgets/clock.cpp
    widgets/countdown.cpp widgets/face.cpp widgets/footage.cpp widgets/image.cpp widgets/input.cpp
    widgets/keyboard.cpp widgets/list.cpp widgets/progress.cpp widgets/qr.cpp widgets/registry.cpp
    widgets/slide_files.cpp widgets/slideshow.cpp widgets/stack.cpp widgets/table.cpp
    widgets/text.cpp widgets/ticker.cpp widgets/toggle.cpp widgets/video.cpp
  EXPOSES vitrine::picture vitrine::yaml Threads::Threads
  USES
    GIF::GIF PkgConfig::glib-2.0 PkgConfig::libexif PkgConfig::libjpeg PkgConfig::libpng
    PkgConfig::libqrencode PkgConfig::libwebp PkgConfig::libwebpdemux PkgConfig::pango
    PkgConfig::pugixml)

vitrine_module(ics modules/ics.cpp libical "iCalendar sources")
vitrine_module(pdf modules/pdf.cpp poppler-glib "PDF pages as images")
vitrine_module(svg modules/svg.cpp librsvg-2.0 "SVG images")
vitrine_module(video
  "modules/video/decoder.cpp;modules/video/measure.cpp;modules/video/pipeline.cpp;modules/video/still.cpp"
  "gstreamer-1.0;gstreamer-allocators-1.0;gstreamer-app-1.0;gstreamer-pbutils-1.0;gstreamer-video-1.0;pixman-1"
  "Video files and streams")
