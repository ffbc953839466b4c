#pragma once

#include <functional>

#include "display/scanout/commit_log.h"
#include "display/scanout/select/settings.h"

namespace vitrine::scanout {

// Holds the best device that the settings allow, as cards and their masters come and go.
class DeviceSelector {
public:
    explicit DeviceSelector(Settings settings) : settings_(std::move(settings)) {}

    // Describes the device afresh. While it has no screen for us and is not `in_use`, others are
    // tried, and `on_switch` is given a better one just before that takes its place. Throws
    // BadInput for settings that can never work.
    [[nodiscard]] DeviceInfo probe(bool in_use, const std::function<void(Scanout&)>& on_switch);

    // Null while there is none, and then `problem` says what was tried.
    [[nodiscard]] Scanout* device() const { return device_.get(); }
    [[nodiscard]] const std::string& problem() const { return problem_; }

    // Does nothing unless the settings ask for a capture.
    void log_commit(const Frame& frame, const std::string& connector_name);

private:
    [[nodiscard]] bool has_screen(const DeviceInfo& device) const;
    void look_for_better(DeviceInfo& present, const std::function<void(Scanout&)>& on_switch);

    Settings settings_;
    std::optional<CommitLog> commit_log_;
    std::unique_ptr<Scanout> device_;
    std::string problem_;
};

}  // namespace vitrine::scanout
