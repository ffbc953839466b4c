#include "runtime/sign/layout_selector.h"

#include "base/log.h"
#include "ui/loader/load_layout.h"

namespace vitrine::runtime {
namespace {

std::shared_ptr<const ui::Layout> with_tile(std::shared_ptr<const ui::Layout> layout,
                                            std::optional<Point> tile) {
    if (!tile || !layout->wall) {
        return layout;
    }
    auto own = std::make_shared<ui::Layout>(*layout);
    if (!whole(own->wall->grid).contains({tile->x, tile->y, 1, 1})) {
        throw BadInput(own->screens.front().location,
                       fmt::format("this screen is --tile {},{}, which a wall of {} does not have",
                                   tile->x, tile->y, to_string(own->wall->grid)));
    }
    own->screens.front().tile = tile;
    own->screens.front().area.reset();
    return own;
}

// A video is opened again each time it loops. So if the layout that would be shown `instead` names
// the same file, it cannot play it either, and refusing this layout would only delay its other
// changes.
void refuse_faulty_videos(const ui::Layout& layout, const ui::Layout* instead) {
    std::vector<Problem> faults;
    for (const ui::VideoFile& video : layout.video_files) {
        const auto is_same = [&](const ui::VideoFile& one) { return one.typed == video.typed; };
        if (video.fault &&
            (instead == nullptr ||
             std::none_of(instead->video_files.begin(), instead->video_files.end(), is_same))) {
            faults.push_back(*video.fault);
        }
    }
    if (!faults.empty()) {
        throw BadInput(std::move(faults));
    }
}

}  // namespace

LayoutSelector::LayoutSelector(std::filesystem::path file, const std::filesystem::path& state,
                               std::optional<Point> tile,
                               const std::optional<DeployedLayout>& deployed)
    : file_(std::move(file)), tile_(tile), fallback_(file_, state) {
    if (deployed && try_deployed(*deployed)) {
        return;
    }
    try {
        // A damaged image is worth finding early only if something better can be shown.
        load(std::nullopt, state.empty() ? ui::AssetCheck::headers : ui::AssetCheck::images);
    } catch (const BadInput& bad) {
        if (state.empty()) {
            throw;
        }
        problems_ = bad.problems();
        log_problems(bad.problems(), Priority::error);
        current_.layout = fallback_.fall_back(bad);
        log("showing {}", describe());
    }
}

std::string LayoutSelector::describe() const {
    return current_.deployed ? current_.deployed->description : fallback_.describe();
}

std::string LayoutSelector::failure() const {
    return problems_.empty() ? "" : problems_.front().text();
}

void LayoutSelector::reload() {
    try {
        load(current_.deployed, ui::AssetCheck::images);
        log(Priority::info, "reloaded {}", describe());
    } catch (const BadInput& bad) {
        if (failure() != bad.what()) {
            log_problems(bad.problems(), Priority::error);
            log("the sign stays as it was");
        }
        problems_ = bad.problems();
        if (fallback_.shows_error() && !current_.deployed) {
            current_.layout = fallback_.fall_back(bad);
        }
    }
}

void LayoutSelector::select(std::optional<DeployedLayout> deployed) {
    Selection old = current_;
    try {
        load(std::move(deployed), ui::AssetCheck::images);
    } catch (const BadInput&) {
        current_.files = old.files;
        watcher_.watch(current_.files);
        throw;
    }
    previous_ = std::move(old);
    log(Priority::info, "showing {}", describe());
}

void LayoutSelector::undo_select() {
    current_ = std::exchange(previous_, {});
    watcher_.watch(current_.files);
}

void LayoutSelector::attach(EventLoop& loop) {
    const auto reload_if_changed = [this](Time) {
        if (watcher_.take_change() || fallback_.take_change()) {
            reload();
        }
    };
    loop.watch([this] { return watcher_.fd(); }, reload_if_changed);
    loop.watch([this] { return fallback_.fd(); }, reload_if_changed);
}

bool LayoutSelector::try_deployed(const DeployedLayout& deployed) {
    try {
        load(deployed, ui::AssetCheck::images);
        return true;
    } catch (const BadInput& bad) {
        log(Priority::error, "cannot show {}: {}", deployed.description, bad.what());
        return false;
    }
}

// The files are watched even if they are broken, so that mending them is noticed.
void LayoutSelector::load(std::optional<DeployedLayout> deployed, ui::AssetCheck asset_check) {
    const auto began = std::chrono::system_clock::now();
    try {
        const auto loaded =
            ui::load_layout(deployed ? deployed->file : file_, asset_check, &current_.files,
                            deployed ? deployed->access_policy : nullptr);
        check_videos(*loaded, deployed.has_value());
        current_.layout = with_tile(loaded, tile_);
    } catch (const BadInput&) {
        watcher_.watch(current_.files);
        throw;
    }
    if (!deployed) {
        fallback_.on_loaded(layout(), current_.files, began);
    }
    current_.deployed = std::move(deployed);
    problems_.clear();
    watcher_.watch(current_.files);
    log_problems(layout()->warnings);
}

// The sign's own file is refused for a faulty video only if there is another layout to show.
void LayoutSelector::check_videos(const ui::Layout& loaded, bool is_deployed) {
    if (is_deployed) {
        refuse_faulty_videos(loaded, nullptr);
    } else if (loaded.video_fault() && !fallback_.shows_error()) {
        if (const auto other = layout() ? layout() : fallback_.load_last_good()) {
            refuse_faulty_videos(loaded, other.get());
        }
    }
}

}  // namespace vitrine::runtime
