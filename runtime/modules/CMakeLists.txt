vitrine_module(bundle bundle.cpp "libarchive;libsodium" "Signed bundles")
vitrine_module(http http.cpp libcurl "Sources with a URL, requests and downloads")
vitrine_module(input input.cpp "libevdev;libinput;libudev;xkbcommon" "Touch, mice and keys")
vitrine_module(mqtt mqtt.cpp libmosquitto "Fleets, and MQTT sources and actions")
vitrine_module(server server.cpp libmicrohttpd "The control API and the preview")
vitrine_module(systemd systemd.cpp libsystemd "The systemd service")
vitrine_module(ics ics.cpp libical "iCalendar sources")
vitrine_module(pdf pdf.cpp poppler-glib "PDF pages as images")
vitrine_module(svg svg.cpp librsvg-2.0 "SVG images")
vitrine_module(video
  "video/decoder.cpp;video/measure.cpp;video/pipeline.cpp;video/frames.cpp"
  "gstreamer-1.0;gstreamer-allocators-1.0;gstreamer-app-1.0;gstreamer-pbutils-1.0;gstreamer-video-1.0;pixman-1"
  "Video files and streams")
