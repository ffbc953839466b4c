#include "runtime/output/health.h"

#include <fmt/core.h>

#include "base/strings.h"

namespace vitrine::runtime {
namespace {

// Longer than the layer waits for a flip. It matters with a driver's own VK_KHR_display, which may
// stay busy for ever.
constexpr std::chrono::seconds longest_wait_for_a_screen{5};

bool takes_frames(const Output& output, Time now) {
    return output.screen() != nullptr && output.was_lit() &&
           now - output.busy_since().value_or(now) < longest_wait_for_a_screen;
}

// Looking waits for the frames that are under way, on any display of the layer's.
bool completes_flip(Screen& screen) {
    std::ignore = screen.read_pixels();
    return screen.is_alive();
}

}  // namespace

Health HealthCheck::examine(const OutputManager& output_manager, Time now) {
    std::set<std::string> proven = std::exchange(proven_, {});
    if (std::exchange(recoveries_, output_manager.stats().recoveries) !=
        output_manager.stats().recoveries) {
        proven.clear();
    }
    if (!output_manager.has_renderer()) {
        return {.trouble = "the renderer has failed"};
    }
    if (output_manager.is_locked_out()) {
        return {.trouble = output_manager.waiting_for()};
    }

    std::vector<std::string> showing;
    std::vector<std::string> failing;
    for (const Output& output : output_manager.outputs()) {
        // A card that has no CRTC left for a screen will have none after a restart either.
        const std::optional<Assignment>& assignment = output.assignment();
        if (!assignment || assignment->request.planes.empty()) {
            continue;
        }
        const std::string& name = assignment->display.name;
        if (takes_frames(output, now) &&
            (proven.contains(name) || completes_flip(*output.screen()))) {
            proven_.insert(name);
            showing.push_back(fmt::format("{} at {}", name, to_string(assignment->request.mode)));
        } else {
            failing.push_back(name);
        }
    }

    using State = Health::State;
    if (failing.empty()) {
        return {showing.empty() ? State::waiting : State::showing, join(showing, " and "),
                output_manager.waiting_for()};
    }
    return {showing.empty() ? State::stuck : State::partly, join(showing, " and "),
            "frames do not reach " + join(failing, " and ")};
}

}  // namespace vitrine::runtime
