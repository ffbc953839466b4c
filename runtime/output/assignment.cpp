#include "runtime/output/assignment.h"

#include <algorithm>
#include <set>

#include "base/strings.h"

namespace vitrine::runtime {
namespace {

bool grants(const Mode& mode, const Mode& desired) {
    constexpr int tolerance_mhz = 500;  // 60 is as good as 59.94
    return mode.size == desired.size &&
           (desired.refresh_mhz == 0 ||
            std::abs(mode.refresh_mhz - desired.refresh_mhz) < tolerance_mhz);
}

// Screens that name a connector choose first. The others take a display that has surely a screen
// before one that cannot tell, and among those the one that they had before.
std::vector<const DisplayInfo*> match_displays(const std::vector<ui::ScreenSetup>& screens,
                                               const std::vector<std::string>& previous,
                                               const ProbeResult& probe) {
    std::vector<const DisplayInfo*> matches(screens.size());
    const auto match_by = [&](const auto& suits) {
        for (size_t i = 0; i < screens.size(); ++i) {
            for (const DisplayInfo& display : probe.displays) {
                if (matches[i] == nullptr && suits(i, display) &&
                    std::find(matches.begin(), matches.end(), &display) == matches.end()) {
                    matches[i] = &display;
                }
            }
        }
    };
    match_by([&](size_t i, const DisplayInfo& display) {
        return lowercase(screens[i].connector) == lowercase(display.name);
    });
    for (const bool detected : {true, false}) {
        const auto is_candidate = [&](size_t i, const DisplayInfo& display) {
            return screens[i].connector.empty() && display.detected == detected;
        };
        match_by([&](size_t i, const DisplayInfo& display) {
            return is_candidate(i, display) && i < previous.size() && previous[i] == display.name;
        });
        match_by(is_candidate);
    }
    return matches;
}

}  // namespace

Mode choose_mode(const DisplayInfo& display, const std::optional<Mode>& desired) {
    const auto distance = [&](const Mode& mode) {
        if (!desired || mode.size != desired->size) {
            return INT32_MAX;
        }
        return desired->refresh_mhz == 0 ? 0 : std::abs(mode.refresh_mhz - desired->refresh_mhz);
    };
    return *std::min_element(
        display.modes.begin(), display.modes.end(),
        [&](const Mode& a, const Mode& b) { return distance(a) < distance(b); });
}

// In turns, each screen takes the lowest plane that is left, so each gets its primary first.
std::vector<std::vector<PlaneCaps>> share_planes(
    const std::vector<std::vector<PlaneCaps>>& reachable) {
    std::vector<std::vector<PlaneCaps>> shares(reachable.size());
    std::set<uint32_t> taken;
    for (size_t before = SIZE_MAX; std::exchange(before, taken.size()) != taken.size();) {
        for (size_t screen = 0; screen < reachable.size(); ++screen) {
            for (const PlaneCaps& plane : reachable[screen]) {
                if (taken.insert(plane.index).second) {
                    shares[screen].push_back(plane);
                    break;
                }
            }
        }
    }
    return shares;
}

std::vector<std::optional<Assignment>> assign_displays(const std::vector<ui::ScreenSetup>& screens,
                                                       const std::vector<std::string>& previous,
                                                       const ProbeResult& probe,
                                                       Renderer& renderer) {
    const std::vector<const DisplayInfo*> displays = match_displays(screens, previous, probe);
    std::vector<std::optional<Assignment>> assignments(screens.size());
    std::vector<std::vector<PlaneCaps>> reachable(screens.size());
    for (size_t i = 0; i < screens.size(); ++i) {
        if (const DisplayInfo* const display = displays[i]) {
            const ui::ScreenSetup& setup = screens[i];
            const Mode mode = choose_mode(*display, setup.mode);
            const bool persistent =
                display->persistent_content && setup.self_refresh != ui::SelfRefresh::off;
            assignments[i] = {*display,
                              {display->name, mode, {}, persistent},
                              !setup.mode || grants(mode, *setup.mode)};
            reachable[i] = renderer.planes(display->name, mode);
        }
    }

    std::vector<std::vector<PlaneCaps>> shares = share_planes(reachable);
    for (size_t i = 0; i < screens.size(); ++i) {
        if (assignments[i]) {
            assignments[i]->request.planes = std::move(shares[i]);
        }
    }
    return assignments;
}

std::shared_ptr<const ui::Layout> content_of(const std::shared_ptr<const ui::Layout>& layout,
                                             size_t index) {
    return layout->screen_layouts[index] ? layout->screen_layouts[index] : layout;
}

ui::Viewport viewport_of(const std::shared_ptr<const ui::Layout>& layout, size_t index,
                         const Assignment& assignment, int max_side) {
    const ui::ScreenSetup& setup = layout->screens[index];
    return ui::fit_canvas(content_of(layout, index)->canvas, setup, layout->wall,
                          assignment.request.mode.size,
                          setup.rotate + assignment.display.orientation, max_side);
}

std::shared_ptr<const ui::Layout> interactive_part(
    const std::shared_ptr<const ui::Layout>& layout) {
    for (size_t screen = 0; screen < layout->screens.size(); ++screen) {
        if (std::shared_ptr<const ui::Layout> content = content_of(layout, screen);
            content->takes_input) {
            return content;
        }
    }
    return nullptr;
}

}  // namespace vitrine::runtime
