#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/problem.h"

namespace vitrine::yaml {

struct Node;
using NodePtr = std::shared_ptr<const Node>;  // an alias shares its anchor's node

struct Entry {
    std::string key;
    FileLocation location;  // of the key
    NodePtr value;
};

// A YAML value that knows where it was written. Merge keys are already applied.
struct Node {
    enum class Type { null, scalar, list, map };

    Type type = Type::null;
    FileLocation location;
    std::string text;            // of a scalar
    std::vector<NodePtr> items;  // of a list
    std::vector<Entry> entries;  // of a map, in the file's order
    std::string swallowed;       // of a null: the "#102030" that YAML took for a comment
    bool is_from_data = false;   // a source or a variable supplied it, so it is not trusted

    // The value of a map's key, or null.
    [[nodiscard]] const Node* find(std::string_view key) const {
        for (const Entry& entry : entries) {
            if (entry.key == key) {
                return entry.value.get();
            }
        }
        return nullptr;
    }
};

}  // namespace vitrine::yaml
