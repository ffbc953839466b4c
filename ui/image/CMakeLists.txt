vitrine_library(image
  SOURCES
    animation.cpp color.cpp file_type.cpp gif.cpp heif.cpp image.cpp image_cache.cpp jpeg.cpp
    png.cpp resampler.cpp webp.cpp
  EXPOSES vitrine::base vitrine::frame vitrine::geometry vitrine::paint
  USES
    GIF::GIF PkgConfig::libjpeg PkgConfig::libpng PkgConfig::libwebp
    PkgConfig::libwebpdemux)
