#include "ui/scene/pages.h"

#include <algorithm>

namespace vitrine::ui {
namespace {

bool hides_the_canvas(const Page& page, Extent canvas) {
    return std::any_of(page.layers.begin(), page.layers.end(), [&](const Layer& layer) {
        return layer.background.alpha == 255 && layer.opacity == 1 &&
               layer.when.conditions.empty() && layer.keyframes.empty() && layer.bindings.empty() &&
               round_edges(layer.dst->within({})).contains(whole(canvas));
    });
}

// The name that a repeated page has in the layout stands for its first copy.
std::optional<PlaylistSlot> visit_to(std::span<PageNode* const> pages, const std::string& name,
                                     Time start) {
    const auto found = std::find_if(pages.begin(), pages.end(), [&](const PageNode* page) {
        return page->name() == name || page->written().name == name;
    });
    if (found == pages.end()) {
        return std::nullopt;
    }
    return PlaylistSlot{static_cast<size_t>(found - pages.begin()), start,
                        start + std::chrono::days(366)};
}

}  // namespace

std::vector<VisibleItem> pages_on_screen(const Layout& layout, std::span<PageNode* const> pages,
                                         EvalContext& context) {
    const Box frame = to_box(whole(layout.canvas));
    const auto covers = [&](size_t index) {
        return hides_the_canvas(pages[index]->written(), layout.canvas);
    };
    const auto transition_of = [&](size_t index) -> const Transition& {
        return transition_into(layout, pages[index]->page());
    };

    std::vector<PlaylistItem> candidates;
    for (size_t index = 0; index < pages.size(); ++index) {
        const Page& page = pages[index]->page();
        if ((page.priority > 0 || layout.is_in_rotation(pages[index]->written())) &&
            pages[index]->may_play(context)) {
            candidates.push_back({index, page.duration, page.priority});
        }
    }
    const PageChoice& ordered = context.overrides().page;
    const PageChoice& visited = context.session().page;
    const bool follows_order =
        !ordered.name.empty() || (visited.name.empty() && ordered.since > visited.since);
    const PageChoice& choice = follows_order ? ordered : visited;
    std::optional<PlaylistSlot> chosen =
        visit_to(pages, choice.name, choice.since.value_or(Time()));
    if (chosen && !follows_order &&
        std::any_of(candidates.begin(), candidates.end(), [&](const PlaylistItem& other) {
            return other.priority > std::max(pages[chosen->index]->page().priority, 0);
        })) {
        chosen.reset();
    }

    std::vector<VisibleItem> shown =
        chosen ? std::vector<VisibleItem>{{*chosen}}
               : play(candidates, layout.shuffle, frame, transition_of, covers, context);
    if (!choice.since || shown.size() != 1) {
        return shown;
    }

    // The page that was left keeps its start, so that its video and keyframes do not jump.
    std::optional<PlaylistSlot> left = visit_to(pages, choice.previous, choice.previous_since);
    const bool left_alone = !left && candidates.size() == 1;
    left = left ? left : turn_at(candidates, layout.shuffle, *choice.since);
    const size_t index = shown[0].turn.index;
    std::vector<VisibleItem> change =
        left ? change_over(*left, {index, *choice.since, *choice.since + std::chrono::days(366)},
                           transition_of(index), frame, covers(index), context)
             : shown;
    if (change.size() == 2) {
        change[0].alone = left_alone;
        shown[0].effect = change[1].effect;
        shown.insert(shown.begin(), change[0]);
    }
    return shown;
}

const Transition& transition_into(const Layout& layout, const Page& page) {
    return page.transition ? *page.transition : layout.transition;
}

}  // namespace vitrine::ui
