vitrine_library(output
  SOURCES
    assignment.cpp debug_presenter.cpp health.cpp output.cpp output_manager.cpp pacer.cpp
    renderer_failover.cpp
  EXPOSES vitrine::base vitrine::input vitrine::model vitrine::scene vitrine::screen)
