find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(GIF 5.2 REQUIRED)
find_package(Vulkan REQUIRED)
find_program(GLSLANG glslangValidator REQUIRED)

foreach(module IN ITEMS
    freetype2 gbm glib-2.0 imgui libdrm libexif libjpeg libpng libudev libwebp libwebpdemux
    libqrencode pixman-1 pugixml yaml-cpp)
  pkg_check_modules(${module} REQUIRED IMPORTED_TARGET ${module})
endforeach()
pkg_check_modules(pango REQUIRED IMPORTED_TARGET pangocairo pangofc fontconfig)
