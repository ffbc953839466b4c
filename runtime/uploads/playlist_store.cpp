#include "runtime/uploads/playlist_store.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/net/credentials.h"
#include "runtime/net/web.h"
#include "runtime/state/folder_lock.h"
#include "runtime/state/state_file.h"

namespace vitrine::runtime {
namespace {

namespace fs = std::filesystem;

constexpr int index_version = 1;

UploadedItems::iterator find_item(UploadedItems& items, const std::string& name) {
    const auto found = std::ranges::find(items, name, &UploadedItem::name);
    if (found == items.end()) {
        throw Refusal(404, "this playlist has no item " + quote(name));
    }
    return found;
}

void check_limits(const UploadedItems& items) {
    size_t slides = 0;
    for (const UploadedItem& item : items) {
        slides += item.facts.pages;
    }
    if (items.size() > PlaylistStore::most_items || slides > ui::max_slides) {
        throw BadInput({}, "a playlist holds at most 500 items, with 10,000 pages in all");
    }
}

}  // namespace

std::vector<std::string> PlaylistStore::names() const {
    std::vector<std::string> names;
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_, ignored)) {
        if (std::string name = entry.path().filename();
            ui::is_playlist_name(name) && entry.is_directory(ignored)) {
            names.push_back(std::move(name));
        }
    }
    std::ranges::sort(names);
    return names;
}

UploadedItems PlaylistStore::items(const std::string& list) const {
    UploadedItems items;
    read_state_file(index_of(list), index_version, [&](const Json& index) {
        for (const Json& item : index.at("items").get_ref<const Json::array_t&>()) {
            items.push_back(read_stored_item(item));
        }
    });
    return items;
}

UploadedItem PlaylistStore::item(const std::string& list, const std::string& name) const {
    UploadedItems all = items(list);
    return *find_item(all, name);
}

std::vector<ui::Slide> PlaylistStore::slides(const std::string& list) const {
    std::vector<ui::Slide> slides;
    for (const UploadedItem& item : items(list)) {
        add_slides(item, folder_of(list) / item.id, slides);
    }
    return slides;
}

fs::path PlaylistStore::index_of(const std::string& list) const {
    return folder_of(list) / "index.json";
}

fs::path PlaylistStore::thumbnail_of(const std::string& list, const UploadedItem& item) const {
    return folder_of(list) / (item.id + ".png");
}

bool PlaylistStore::put(const std::string& list, const std::string& name, IncomingFile& file,
                        const ProbedMedia& media) const {
    check_item_name(name);
    file.flush();

    const FolderLock lock(folder_);
    if (!exists(folder_of(list)) && names().size() >= most_lists) {
        throw BadInput({}, "a sign keeps at most 32 playlists");
    }
    UploadedItems all = items(list);
    const auto found = std::ranges::find(all, name, &UploadedItem::name);
    const bool is_new = found == all.end();
    UploadedItem& item = is_new ? all.emplace_back(UploadedItem{name}) : *found;
    item.id = random_hex(8);
    item.bytes = file.size();
    item.facts = media.facts;
    check_limits(all);

    file.move_to(folder_of(list) / item.id);
    replace_file(thumbnail_of(list, item), media.thumbnail, Durability::survives_power_cut);
    save(list, all);
    return is_new;
}

void PlaylistStore::change(const std::string& list, const std::string& name,
                           const Json& settings) const {
    const FolderLock lock(folder_);
    UploadedItems all = items(list);
    const auto found = find_item(all, name);
    UploadedItem item = *found;
    ptrdiff_t index = found - all.begin();
    for (const auto& [key, value] : settings.items()) {
        if (key == "position") {
            const double position =
                number_in(settings, "position", 1, static_cast<double>(all.size()));
            if (position != std::floor(position)) {
                throw BadInput({}, "'position': expected a whole number");
            }
            index = std::lround(position) - 1;
        } else if (key == "duration") {
            item.duration = duration_in_item(value);
        } else if (key == "when") {
            std::ignore = schedule_in_item(value);
            item.when = value;
        } else {
            const std::vector<std::string> known{"position", "duration", "when"};
            throw BadInput({},
                           fmt::format("an item has no {}; {}", quote(key), suggest(key, known)));
        }
    }
    all.erase(found);
    all.insert(all.begin() + index, std::move(item));
    save(list, all);
}

void PlaylistStore::remove(const std::string& list, const std::string& name) const {
    const FolderLock lock(folder_);
    UploadedItems all = items(list);
    all.erase(find_item(all, name));
    save(list, all);
    if (all.empty()) {
        fs::remove_all(folder_of(list));
    }
}

fs::path PlaylistStore::folder_of(const std::string& list) const {
    if (!ui::is_playlist_name(list)) {
        throw BadInput({},
                       "expected a playlist's name of up to 64 letters, digits, '-' and '_', "
                       "found " +
                           quote(list));
    }
    return folder_ / list;
}

// This also removes what a power cut left behind.
void PlaylistStore::save(const std::string& list, const UploadedItems& items) const {
    Json stored = Json::array();
    std::set<fs::path> wanted{index_of(list)};
    for (const UploadedItem& item : items) {
        stored.push_back(stored_form_of(item));
        wanted.insert({folder_of(list) / item.id, thumbnail_of(list, item)});
    }
    write_state_file(index_of(list), index_version, {{"items", stored}});

    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_of(list), ignored)) {
        if (!wanted.contains(entry)) {
            fs::remove(entry, ignored);
        }
    }
}

}  // namespace vitrine::runtime
