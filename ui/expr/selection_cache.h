#pragma once

#include <map>
#include <memory>

namespace vitrine::ui {

struct Source;

// Holds the rows that `rows_of` last selected for each source. A copy starts empty, so that scenes
// on different threads never share an entry.
class SelectionCache {
public:
    struct Entry;

    SelectionCache() = default;
    SelectionCache(const SelectionCache& /*other*/) {}
    ~SelectionCache() = default;

    SelectionCache& operator=(const SelectionCache& other) {
        if (this != &other) {
            entries_.clear();
        }
        return *this;
    }

    [[nodiscard]] Entry& entry_for(const Source& source);

private:
    std::map<const Source*, std::shared_ptr<Entry>> entries_;
};

}  // namespace vitrine::ui
