#include "ui/widgets/paging.h"

#include <fmt/core.h>

namespace vitrine::ui {
namespace {

struct TrackSum {
    double pixels = 0;
    double percent = 0;
    size_t count = 0;

    [[nodiscard]] TrackSum with(const Length& length) const {
        return {pixels + (length.percent ? 0 : length.value),
                percent + (length.percent ? length.value : 0), count + 1};
    }

    [[nodiscard]] bool fits(double length, double gap) const {
        const double room = length - gap * (static_cast<double>(count) - 1);
        return room >= 0 && pixels + room * percent / 100 <= room + 0.5;
    }
};

}  // namespace

// Turns are counted from 1970, so that screens whose clocks agree show the same page. Inside a
// container that turns pages too, a page lasts for a whole round of the outer pages. If the two
// turned in step, some of the inner pages might never be seen.
Paging::Choice Paging::choose(std::span<const Track> tracks, double length, double gap, size_t most,
                              LayoutContext& layout) const {
    TrackSum always;
    for (const Track& track : tracks) {
        always = track.is_on_every_page ? always.with(track.length) : always;
    }
    std::vector<size_t> starts{0};
    TrackSum page = always;
    for (size_t index = 0; index < tracks.size(); ++index) {
        if (tracks[index].is_on_every_page) {
            continue;
        }
        const size_t taken = page.count - always.count;
        if (taken == most || (taken > 0 && !page.with(tracks[index].length).fits(length, gap))) {
            starts.push_back(index);
            page = always;
        }
        page = page.with(tracks[index].length);
    }

    const auto page_count = std::ssize(starts);
    starts.push_back(tracks.size());
    if (page_count == 1) {
        return {0, tracks.size()};
    }
    const Time turn_start = period_start(layout.inputs.now, page_time);
    layout.inputs.expect_content_change(turn_start + page_time);
    const int64_t turn = std::abs(turn_start.time_since_epoch() / page_time) / layout.outer_pages;
    const auto shown = static_cast<size_t>(turn % page_count);
    return {starts[shown], starts[shown + 1], page_count};
}

yaml::Key page_time_key(Paging& paging) {
    return key("page_time", paging.page_time, duration(std::chrono::milliseconds(100)),
               "How long each page is shown, if the rows do not all fit");
}

Length stated_height(LayoutItem& child, double width, LayoutContext& layout) {
    const Element& element = child.element();
    if (!element.height->natural) {
        return element.height->length;
    }
    const std::optional<double> height = child.natural_height(width, layout.inputs);
    if (!height) {
        layout.report.error(element.location,
                            fmt::format("this {} has no height of its own, so it cannot be auto",
                                        element.type_name));
    }
    return {height.value_or(0)};
}

void check_flow_child(const Element& child, std::string_view container, yaml::Report& report) {
    if (child.rect) {
        report.error(
            child.location,
            fmt::format("{} places its widgets itself; use width and height, not rect", container));
    }
    if (child.width && child.width->natural) {
        report.error(child.location,
                     "only a height can be auto; give a width, or leave it out to share the space");
    }
}

}  // namespace vitrine::ui
