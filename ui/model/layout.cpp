#include "ui/model/layout.h"

#include <algorithm>

namespace vitrine::ui {

SceneEnvironment Layout::environment() const {
    return {timezone.value_or(TimeZone()), locale.value_or(Locale()), reduced_motion, &sources,
            &variables};
}

std::vector<const Source*> Layout::all_sources() const {
    std::vector<const Source*> all;
    all.reserve(sources.size());
    for (const Source& source : sources) {
        all.push_back(&source);
    }
    for (const std::shared_ptr<const Layout>& own : screen_layouts) {
        const std::vector<const Source*> more = own ? own->all_sources() : decltype(all)();
        all.insert(all.end(), more.begin(), more.end());
    }
    return all;
}

std::optional<Problem> Layout::video_fault() const {
    for (const VideoFile& video : video_files) {
        if (video.fault) {
            return video.fault;
        }
    }
    return std::nullopt;
}

// A page with a priority is there to interrupt, so it needs no asking either.
bool Layout::is_in_rotation(const Page& page) const {
    if (!kiosk || page.priority > 0) {
        return true;
    }
    return kiosk->attract.empty()
               ? &page == pages.data()
               : std::count(kiosk->attract.begin(), kiosk->attract.end(), page.name) > 0;
}

}  // namespace vitrine::ui
