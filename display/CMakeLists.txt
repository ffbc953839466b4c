vitrine_room(geometry
  SOURCES geometry/damage.cpp geometry/rect.cpp geometry/region.cpp geometry/rotation.cpp
  EXPOSES PkgConfig::pixman-1)

vitrine_room(plan
  SOURCES plan/plan.cpp
  EXPOSES vitrine::geometry)

vitrine_room(picture
  SOURCES picture/bitmap.cpp picture/picture.cpp picture/video_frame.cpp
  EXPOSES vitrine::geometry PkgConfig::imgui)

vitrine_room(screen
  SOURCES screen/composition.cpp screen/plane_damage.cpp screen/planner.cpp
  EXPOSES vitrine::picture vitrine::plan)

vitrine_room(wsi
  SOURCES wsi/convert.cpp wsi/result.cpp
  EXPOSES vitrine::geometry Vulkan::Headers)

add_subdirectory(scanout)
add_subdirectory(layer)
add_subdirectory(vulkan)
add_subdirectory(cpu)
