#pragma once

#include "runtime/uploads/incoming_file.h"
#include "runtime/uploads/playlist_item.h"

namespace vitrine::runtime {

using UploadedItems = std::vector<UploadedItem>;

// The lists that the owner edits, each a folder with its files and an index. It keeps nothing in
// memory, so any thread or process may use the same folder.
//
// A file is on the disk before the index names it, and is removed only once the index no longer
// does. So a power cut leaves each change whole or undone.
//
// All of it throws BadInput for a bad name or value, a Refusal for an item that is not there, and
// std::runtime_error for a fault of the disk. An index that cannot be read is never changed.
class PlaylistStore {
public:
    static constexpr size_t most_lists = 32;
    static constexpr size_t most_items = 500;

    explicit PlaylistStore(std::filesystem::path folder) : folder_(std::move(folder)) {}

    [[nodiscard]] std::vector<std::string> names() const;
    [[nodiscard]] UploadedItems items(const std::string& list) const;
    [[nodiscard]] UploadedItem item(const std::string& list, const std::string& name) const;
    [[nodiscard]] std::vector<ui::Slide> slides(const std::string& list) const;

    [[nodiscard]] std::filesystem::path index_of(const std::string& list) const;
    [[nodiscard]] std::filesystem::path thumbnail_of(const std::string& list,
                                                     const UploadedItem& item) const;

    // Appends an item, and returns true. One that has this name already keeps its place and its
    // settings, and gets the new file.
    bool put(const std::string& list, const std::string& name, IncomingFile& file,
             const ProbedMedia& media) const;

    // Sets those of `position`, `duration` and `when` that `settings` has, or else none of them.
    void change(const std::string& list, const std::string& name, const Json& settings) const;

    void remove(const std::string& list, const std::string& name) const;

private:
    [[nodiscard]] std::filesystem::path folder_of(const std::string& list) const;
    void save(const std::string& list, const UploadedItems& items) const;

    std::filesystem::path folder_;
};

}  // namespace vitrine::runtime
