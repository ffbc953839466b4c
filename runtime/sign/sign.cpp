#include "runtime/sign/sign.h"

#include "base/log.h"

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

// A file is opened again at each loop, so the layout that would be shown `instead` loses it too if
// it has that name. To refuse this one then would only hold up its other changes.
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

Sign::Sign(std::filesystem::path file, SignOptions options, Time now,
           const ChooseRenderers& choose_renderers)
    : file_(std::move(file)), options_(std::move(options)), sources_(options_.cache) {
    start(now);
    output_manager_.emplace(layout(), choose_renderers(*layout()));
}

Time Sign::step(Time now) {
    if (!quiet_ && (watcher_.take_change() || fallback_.take_change())) {
        reload(now);
    }
    const Time sources_due = quiet_ ? sources_.follow_time(now) : sources_.step(now);
    log_problems(sources_.take_errors());
    log_problems(sources_.take_warnings());

    inputs_.data = sources_.data();
    inputs_.time_is_valid =
        inputs_.time_is_valid || layout()->trust_clock || options_.clock_is_right();
    const Time kiosk_due =
        input_controller_ ? input_controller_->step(*output_manager_, now, inputs_) : never;
    const Time player_due = output_manager_->step(now, inputs_);
    if (output_manager_->has_shown()) {
        fallback_.on_shown();
    }
    return std::min({sources_due, kiosk_due, player_due});
}

void Sign::handle(const ui::InputEvent& event, Time now) {
    if (input_controller_) {
        input_controller_->handle(event, *output_manager_, now, inputs_);
    }
}

void Sign::reload(Time now) {
    try {
        load(shown_.deployed, ui::AssetCheck::images, now);
        log(Priority::info, "reloaded {}", describe());
    } catch (const BadInput& bad) {
        if (failure() != bad.what()) {
            log_problems(bad.problems(), Priority::error);
            log("the sign stays as it was");
        }
        problems_ = bad.problems();
        if (fallback_.shows_error() && !shown_.deployed) {
            stand_in(bad, now);
        }
    }
}

void Sign::show(std::optional<DeployedLayout> deployed, Time now) {
    Content old = shown_;
    try {
        load(std::move(deployed), ui::AssetCheck::images, now);
    } catch (const BadInput&) {
        watcher_.watch(shown_.files = old.files);
        throw;
    }
    before_ = std::move(old);
    log(Priority::info, "showing {}", describe());
}

void Sign::go_back(Time now) {
    shown_ = std::exchange(before_, {});
    watcher_.watch(shown_.files);
    adopt(shown_.layout, now);
}

std::vector<ui::Publication> Sign::take_publications() {
    return input_controller_ ? input_controller_->take_publications()
                             : std::vector<ui::Publication>();
}

// It shows the first of these that loads: the delivery, its own file, and what stands in for that.
void Sign::start(Time now) {
    try {
        if (options_.deployed) {
            load(options_.deployed, ui::AssetCheck::images, now);
            return;
        }
    } catch (const BadInput& bad) {
        log(Priority::error, "cannot show {}: {}", options_.deployed->description, bad.what());
    }
    try {
        // A damaged image is worth finding early only if something better can be shown.
        load(std::nullopt,
             options_.state.empty() ? ui::AssetCheck::headers : ui::AssetCheck::images, now);
    } catch (const BadInput& bad) {
        if (options_.state.empty()) {
            throw;
        }
        problems_ = bad.problems();
        log_problems(bad.problems(), Priority::error);
        stand_in(bad, now);
        log("showing {}", describe());
    }
}

// The files are watched even if they are broken, so that mending them is seen.
void Sign::load(std::optional<DeployedLayout> deployed, ui::AssetCheck asset_check, Time now) {
    const auto began = std::chrono::system_clock::now();
    try {
        const auto loaded =
            ui::load_layout(deployed ? deployed->file : file_, asset_check, &shown_.files,
                            deployed ? deployed->access_policy : nullptr);
        if (deployed) {
            refuse_faulty_videos(*loaded, nullptr);
        } else if (loaded->video_fault() && !fallback_.shows_error()) {
            if (const auto other = layout() ? layout() : fallback_.load_last_good()) {
                refuse_faulty_videos(*loaded, other.get());
            }
        }
        adopt(with_tile(loaded, options_.tile), now);
    } catch (const BadInput&) {
        watcher_.watch(shown_.files);
        throw;
    }
    if (!deployed) {
        fallback_.on_loaded(*layout(), shown_.files, began);
    }
    shown_.deployed = std::move(deployed);
    problems_.clear();
    watcher_.watch(shown_.files);
    log_problems(layout()->warnings);
}

void Sign::stand_in(const BadInput& bad, Time now) {
    adopt(fallback_.stand_in(bad), now);
}

void Sign::adopt(std::shared_ptr<const ui::Layout> layout, Time now) {
    shown_.layout = std::move(layout);
    sources_.set_layout(*shown_.layout, now);
    if (output_manager_) {
        output_manager_->set_layout(shown_.layout);
    }

    const std::shared_ptr<const ui::Layout> kiosk = interactive_part(shown_.layout);
    if (!kiosk) {
        input_controller_.reset();
        inputs_.session = std::make_shared<ui::SessionState>();
    } else if (input_controller_) {
        input_controller_->set_layout(kiosk);
    } else {
        input_controller_.emplace(kiosk, options_.use_input_devices);
    }
}

}  // namespace vitrine::runtime
