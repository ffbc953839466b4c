#include "runtime/deploy/release_store.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/digest.h"
#include "base/file.h"
#include "base/log.h"
#include "base/unicode.h"

namespace vitrine::runtime {
namespace {

constexpr int store_version = 1;
constexpr int most_trials = 3;
constexpr size_t longest_cause = 2000;
constexpr const char* store_index = "index.json";

nlohmann::json release_as_json(const Release& release) {
    return {{"id", release.id}, {"serial", release.serial}, {"layout", release.layout}};
}

Release release_from(const nlohmann::json& json) {
    return {json.at("id"), json.at("serial"), json.at("layout")};
}

}  // namespace

ReleaseStore::ReleaseStore(std::filesystem::path folder) : folder_(std::move(folder)) {
    try {
        if (std::error_code ignored; !folder_.empty() && exists(folder_ / store_index, ignored)) {
            read_index();
        }
    } catch (const nlohmann::json::exception& error) {
        log("{} is damaged ({}); starting with no bundle", (folder_ / store_index).string(),
            error.what());
    }
}

std::filesystem::path ReleaseStore::folder_of(const Release& release) const {
    return folder_ / release.id;
}

std::filesystem::path ReleaseStore::download_of(const std::string& id) const {
    return folder_ / (id + ".part");
}

void ReleaseStore::check_allowed(const Release& release) const {
    if (release.serial <= newest_.serial && release.id != newest_.id) {
        throw BadInput({}, fmt::format("the bundle is refused: its serial is {}, and this screen "
                                       "takes only those above {}; "
                                       "to go back, pack the old layout again",
                                       release.serial, newest_.serial));
    }
    if (release.id == tried_ && trials_ >= most_trials) {
        throw BadInput({}, "the bundle is refused: it has failed on this screen before: " +
                               (cause_.empty() ? "its last trial left no result, as after a crash "
                                                 "or a power cut; pack it again to retry"
                                               : cause_));
    }
}

void ReleaseStore::stage(BundleReader& bundle, const std::atomic<bool>& cancelled) {
    const Release& release = bundle.release();
    check_allowed(release);
    if (current_ && current_->id == release.id) {
        return;
    }
    prune(release.id);
    bundle.unpack(folder_of(release), cancelled);
    trials_ = std::exchange(tried_, release.id) == release.id ? trials_ + 1 : 1;
    cause_.clear();
    write_index();
}

Release ReleaseStore::stage(const std::string& layout) {
    Release release{sha256(layout).substr(0, 16), 0, std::string(bare_layout_name)};
    prune();
    create_directories(folder_of(release));
    replace_file(folder_of(release) / release.layout, layout, Durability::survives_power_cut);
    return release;
}

void ReleaseStore::commit(const std::optional<Release>& release) {
    ReleaseStore next = *this;
    next.current_ = release;
    next.newest_ = release && release->serial > 0 ? *release : newest_;
    next.tried_.clear();
    next.cause_.clear();
    next.write_index();
    *this = next;
}

void ReleaseStore::mark_failed(const Release& release, std::string_view cause, bool is_permanent) {
    if (release.id == tried_) {
        trials_ = is_permanent ? most_trials : trials_;
        cause_ = cause.substr(0, valid_utf8_length(cause.substr(0, longest_cause)));
        write_index();
    }
}

void ReleaseStore::prune(const std::string& wanted) const {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder_, ignored)) {
        const std::filesystem::path& path = entry.path();
        if (path.filename() != store_index && path != download_of(wanted) &&
            !(current_ && path == folder_of(*current_))) {
            remove_all(path, ignored);
        }
    }
}

void ReleaseStore::read_index() {
    const auto json = nlohmann::json::parse(read_file(folder_ / store_index, 1));
    if (const int version = json.at("version"); version != store_version) {
        throw FileError(fmt::format("{} is of version {}, and this Vitrine reads version {}",
                                    (folder_ / store_index).string(), version, store_version));
    }
    newest_ = release_from(json.at("newest"));
    tried_ = json.at("tried");
    trials_ = json.at("trials");
    cause_ = json.value("cause", "");
    if (!json.at("current").is_null()) {
        current_ = release_from(json.at("current"));
    }
}

// The first flush is for the folder of the release that the index is about to name.
void ReleaseStore::write_index() const {
    const nlohmann::json json{{"version", store_version},
                              {"current", current_ ? release_as_json(*current_) : nullptr},
                              {"newest", release_as_json(newest_)},
                              {"tried", tried_},
                              {"trials", trials_},
                              {"cause", cause_}};
    create_directories(folder_);
    flush_to_disk(folder_);
    replace_file(folder_ / store_index, json.dump(2) + '\n', Durability::survives_power_cut);
}

}  // namespace vitrine::runtime
