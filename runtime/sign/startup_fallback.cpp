#include "runtime/sign/startup_fallback.h"

#include "base/log.h"
#include "runtime/sign/error_screen.h"
#include "ui/loader/data_files.h"
#include "ui/loader/load_layout.h"

namespace vitrine::runtime {
namespace {

void add_data_files(const ui::Layout& layout, std::vector<std::filesystem::path>& files) {
    for (const ui::Source* source : layout.all_sources()) {
        if (source->file) {
            files.push_back(source->file->path);
        }
    }
}

}  // namespace

StartupFallback::StartupFallback(std::filesystem::path layout, const std::filesystem::path& state)
    : layout_(std::move(layout)) {
    if (!state.empty()) {
        last_good_.emplace(layout_, state);
    }
}

// A save that is under way is finished, so that a short run leaves its layout too.
StartupFallback::~StartupFallback() {
    if (saver_.joinable()) {
        saver_.join();
    }
}

void StartupFallback::on_loaded(const std::shared_ptr<const ui::Layout>& layout,
                                const std::vector<std::filesystem::path>& files,
                                std::chrono::system_clock::time_point began) {
    shown_ = Shown::layout;
    addresses_ = {};
    if (last_good_ && !layout->video_fault()) {
        unsaved_ = {.fixed = files, .read_from = began};
        unsaved_layout_ = layout;
        add_data_files(*layout, unsaved_->live);
    }
}

void StartupFallback::on_shown() {
    if (!unsaved_) {
        return;
    }
    saver_ = {};  // stops the save of an older layout, and waits for it
    saver_ =
        std::jthread([this, files = *std::exchange(unsaved_, {}),
                      layout = std::move(unsaved_layout_)](const std::stop_token& stop) mutable {
            try {
                files.chosen_by_data = ui::files_chosen_by_data(*std::exchange(layout, {}),
                                                                absolute(layout_).parent_path());
                last_good_->save(files, stop);
            } catch (const std::runtime_error& error) {
                log("cannot keep this layout as the last good one: {}", error.what());
            }
        });
}

std::shared_ptr<const ui::Layout> StartupFallback::fall_back(const BadInput& bad) {
    if (std::shared_ptr<const ui::Layout> layout = load_last_good()) {
        shown_ = Shown::last_good;
        addresses_ = {};
        return layout;
    }
    if (std::exchange(shown_, Shown::error) != Shown::error) {
        addresses_ = watch_addresses();
    }
    return make_error_screen(bad.problems(), this_host());
}

std::string StartupFallback::describe() const {
    if (shown_ == Shown::error) {
        return "the error screen";
    }
    return (shown_ == Shown::last_good ? "the last good copy of " : "") + layout_.string();
}

std::shared_ptr<const ui::Layout> StartupFallback::load_last_good() {
    try {
        return last_good_ && last_good_->exists()
                   ? ui::load_layout(last_good_->unpack(), ui::AssetCheck::images, nullptr, nullptr,
                                     last_good_->link_targets())
                   : nullptr;
    } catch (const std::runtime_error& error) {
        log("cannot use the last good layout: {}", error.what());
        return nullptr;
    }
}

}  // namespace vitrine::runtime
