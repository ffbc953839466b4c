#include "runtime/sources/asset_store.h"

#include <fmt/core.h>
#include <poll.h>

#include "base/digest.h"
#include "base/file.h"

namespace vitrine::runtime {
namespace {

constexpr size_t most_downloads = 4;

// Up to this many, a picture that has left the screen is remembered until it is due again, so that
// each round of the pages does not ask the server anew.
constexpr size_t most_remembered_pictures = 4000;

std::string identity_of(const std::filesystem::path& path) {
    try {
        return file_identity(open_regular_file(path));
    } catch (const FileError& error) {
        std::error_code ignored;
        return fmt::format("{} {}", error.what(),
                           last_write_time(path, ignored).time_since_epoch().count());
    }
}

// The name is made from the address as it was typed, so no secret goes into it. Data cannot name
// the copy of a picture that only the author may ask for.
std::string cache_name(const ui::AssetRequest& request) {
    return sha256(fmt::format("{} {} {}", request.written.empty() ? "author" : "data",
                              request.may_be_video ? "any" : "picture", request.url));
}

bool is_held(const std::shared_ptr<ui::TrackedAsset>& asset) {
    return asset.use_count() > 1;
}

}  // namespace

AssetStore::AssetStore(const std::filesystem::path& cache, PictureCacheLimits limits)
    : cache_(std::make_shared<PictureCache>(cache / "pictures", limits)) {}

void AssetStore::set_layout(std::shared_ptr<const ui::Layout> layout) {
    layout_ = std::move(layout);
    for (auto& [name, picture] : pictures_) {
        picture.is_of_old_layout = true;
        picture.last_try = picture.copy ? picture.last_try : Time::min();
    }
    next_step_ = Time::min();
}

std::shared_ptr<const ui::TrackedAsset> AssetStore::track(const ui::AssetRequest& request) {
    if (!events_) {
        events_.emplace();
        events_->poll_set.add(events_->finished.fd());
        events_->poll_set.add(events_->watcher.fd());
    }
    if (request.url.empty()) {
        const auto [entry, is_new] = files_.try_emplace(request.file);
        if (is_new) {
            entry->second.identity = identity_of(request.file);
            has_new_files_ = true;
        }
        return entry->second.asset;
    }

    const auto [entry, is_new] = pictures_.try_emplace(cache_name(request));
    Picture& picture = entry->second;
    if (std::error_code ignored; picture.copy && !is_held(picture.asset) &&
                                 !picture.running.valid() && !exists(picture.copy->path, ignored)) {
        take(picture, {});  // The cache has needed its room.
        picture.last_try = picture.last_try ? std::optional(Time::min()) : std::nullopt;
        next_step_ = Time::min();
    }
    if (std::exchange(picture.is_of_old_layout, false) || is_new ||
        request.refresh < picture.request.refresh) {
        picture.request = request;
        next_step_ = Time::min();
    }
    if (is_new) {
        picture.copy = cache_->find(entry->first);
        if (picture.copy) {
            *picture.asset = {.path = picture.copy->path, .is_video = picture.copy->is_video};
        }
        new_pictures_.push_back(entry->first);
    }
    return picture.asset;
}

Time AssetStore::step(Time now, const std::shared_ptr<const ui::SourceSnapshot>& data) {
    if (std::exchange(has_new_files_, false)) {
        watch_files();
    }
    if (now >= std::exchange(last_step_, now) && now < next_step_) {
        return next_step_;
    }
    for (; !new_pictures_.empty() && running_count_ < most_downloads; new_pictures_.pop_front()) {
        start(new_pictures_.front(), now, data);
    }

    const bool is_crowded = pictures_.size() > most_remembered_pictures;
    std::erase_if(pictures_, [&](const auto& entry) {
        const Picture& picture = entry.second;
        return picture.last_try && !picture.running.valid() && !is_held(picture.asset) &&
               (is_crowded || picture.due(now) <= now);
    });
    next_step_ = never;
    for (auto& [name, picture] : pictures_) {
        if (!picture.last_try || picture.running.valid()) {
            continue;
        }
        if (const Time due = picture.due(now); due > now) {
            next_step_ = std::min(next_step_, due);
        } else if (running_count_ < most_downloads) {
            start(name, now, data);
        }
    }
    return next_step_;
}

// A clock that was set back must not prolong the wait.
Time AssetStore::Picture::due(Time now) const {
    const Duration usual = std::min<Duration>(request.refresh, std::chrono::days(366));
    const Duration wait =
        failures == 0 ? usual : std::max(pause, retry_delay(failures, std::chrono::minutes(5)));
    return now < last_try ? now : last_try.value_or(Time::min()) + wait;
}

void AssetStore::take_news() {
    if (events_->watcher.take_change()) {
        compare_files(false);
    }
    if (!events_->finished.take()) {
        return;
    }
    for (auto& [name, picture] : pictures_) {
        if (picture.running.valid() &&
            picture.running.wait_for(Duration(0)) == std::future_status::ready) {
            picture.worker.join();
            --running_count_;
            take(picture, picture.running.get());
        }
    }
    next_step_ = Time::min();
}

void AssetStore::download_now(Time now, const std::shared_ptr<const ui::SourceSnapshot>& data) {
    for (std::ignore = step(now, data); running_count_ > 0; std::ignore = step(now, data)) {
        pollfd news{fd(), POLLIN};
        poll(&news, 1, -1);
        take_news();
    }
}

// A file may have changed between its reading and the start of the watch.
void AssetStore::watch_files() {
    std::erase_if(files_, [](const auto& entry) { return !is_held(entry.second.asset); });
    std::vector<std::filesystem::path> paths;
    paths.reserve(files_.size());
    for (const auto& [path, file] : files_) {
        paths.push_back(path);
    }
    events_->watcher.watch(std::move(paths));
    const uint64_t before = revision_;
    compare_files(true);
    if (revision_ != before) {
        events_->finished.signal();
    }
}

void AssetStore::compare_files(bool all) {
    for (auto& [path, file] : files_) {
        if (!all && !events_->watcher.has_changed(path)) {
            continue;
        }
        if (std::string identity = identity_of(path); identity != file.identity) {
            file.identity = std::move(identity);
            file.asset->revision = ++revision_;
        }
    }
}

void AssetStore::start(const std::string& name, Time now,
                       const std::shared_ptr<const ui::SourceSnapshot>& data) {
    Picture& picture = pictures_.at(name);
    if (std::error_code ignored; picture.copy && !exists(picture.copy->path, ignored)) {
        picture.copy.reset();
    }
    PictureJob job{picture.request, name, picture.copy, cache_, {},
                   layout_,         data, &cancelled_,  now};
    for (const auto& [other_name, other] : pictures_) {
        if (is_held(other.asset)) {
            job.in_use.insert(other_name);
        }
    }
    std::packaged_task task([job = std::move(job)] { return job.run(); });
    picture.last_try = now;
    picture.running = task.get_future();
    picture.worker = std::jthread([task = std::move(task), this]() mutable {
        task();
        events_->finished.signal();
    });
    ++running_count_;
}

void AssetStore::take(Picture& picture, PictureJob::Result result) {
    const auto digest_of = [](const std::optional<CachedPicture>& copy) {
        return copy ? copy->digest : "";
    };
    if (digest_of(picture.copy) != digest_of(result.copy) ||
        picture.asset->failure != result.failure) {
        *picture.asset = {result.copy ? result.copy->path : "", result.failure,
                          result.copy && result.copy->is_video, ++revision_};
    }
    picture.copy = std::move(result.copy);
    picture.pause = result.pause;
    picture.failures = result.failure.empty() ? 0 : picture.failures + 1;
}

}  // namespace vitrine::runtime
