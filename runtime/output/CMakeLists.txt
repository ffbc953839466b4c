vitrine_library(output
  SOURCES
    assignment.cpp debug_presenter.cpp frame_scheduler.cpp health.cpp memory_shortage.cpp output.cpp
    output_connection.cpp output_manager.cpp pacer.cpp renderer_failover.cpp scene_presenter.cpp
    screen_devices.cpp screen_schedule.cpp
  EXPOSES
    vitrine::base vitrine::cec vitrine::effects vitrine::input vitrine::model vitrine::scene vitrine::screen)
