#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/yaml/node.h"

// A struct that is read from YAML declares its keys once, bound to its members. Reading, printing,
// the JSON Schema and the reference page all come from that declaration.
namespace vitrine::yaml {

using Json = nlohmann::ordered_json;

// A use of a name that is declared elsewhere in the file.
struct NameReference {
    std::string kind;  // "source"
    std::string name;
    FileLocation location;
};

// Collects problems, so that one run reports all that a file has.
struct Report {
    virtual ~Report() = default;

    std::vector<Problem> errors;
    std::vector<Problem> warnings;
    std::vector<std::filesystem::path> files;  // that were named
    std::vector<NameReference> name_references;

    void error(const FileLocation& location, std::string message);
    void warn(const FileLocation& location, const std::string& message);

    // Runs `step`, and takes a BadInput that it throws as errors. True if there were none.
    bool attempt(const std::function<void()>& step);

    // Takes the mentions of one kind, and reports those that are not `declared`.
    void check_name_references(const std::string& kind, const std::vector<std::string>& declared);

    void throw_errors() const;

    // What read_keys reads for a key that is not fixed. Null leaves the key at its default.
    [[nodiscard]] virtual NodePtr value_to_read(const Entry& entry) { return entry.value; }
};

// Writes a JSON Schema. An empty one allows anything.
using Schema = std::function<void(Json&)>;

// How values of one kind are read and printed.
template <class T>
struct ValueType {
    std::string name;                             // "number, 0 to 1"
    std::function<T(const Node&, Report&)> read;  // throws BadInput
    std::function<void(Json&, const T&)> print;
    Schema schema;

    // `read` gets the value as it was written, even if that has {{ }}.
    bool is_fixed = false;
};

struct Key {
    std::string name;
    std::string kind;
    std::string meaning;
    std::function<void(const Node&, Report&)> read;
    std::function<void(Json&)> print;  // leaves null for a value that is not set
    Schema schema;
    bool is_fixed = false;  // see ValueType
    bool is_required = false;

    [[nodiscard]] Key fixed() && {
        is_fixed = true;
        return std::move(*this);
    }

    [[nodiscard]] Key required() && {
        is_required = true;
        return std::move(*this);
    }
};

using Keys = std::vector<Key>;

// Binds a key to `target`, whose value before reading is the default.
template <class T>
[[nodiscard]] Key key(std::string name, T& target, const ValueType<T>& kind, std::string meaning) {
    return {std::move(name),
            kind.name,
            std::move(meaning),
            [&target, read = kind.read](const Node& node, Report& report) {
                target = read(node, report);
            },
            [&target, print = kind.print](Json& json) { print(json, target); },
            kind.schema,
            kind.is_fixed};
}

template <class T>
[[nodiscard]] Key key(std::string name, std::optional<T>& target, const ValueType<T>& kind,
                      std::string meaning) {
    return {std::move(name),
            kind.name,
            std::move(meaning),
            [&target, read = kind.read](const Node& node, Report& report) {
                target = read(node, report);
            },
            [&target, print = kind.print](Json& json) {
                if (target) {
                    print(json, *target);
                }
            },
            kind.schema,
            kind.is_fixed};
}

[[nodiscard]] Keys operator+(Keys first, const Keys& second);

// Reads a map into the bound members, and reports unknown, missing and bad keys. Keys that start
// with "x-" are the author's own, such as a home for anchors. `what` names the map: "a layer".
void read_keys(const Node& map, const Keys& keys, std::string_view what, Report& report);

// Reads one value. If that throws BadInput, it reports the problems and returns false.
bool read_value(const Node& value, const Key& key, Report& report);

void print_keys(Json& json, const Keys& keys);

// Throws "expected <expectation>, found <what the node is>".
[[noreturn]] void reject(const Node& node, std::string_view expectation);

// Whether the map has a key that was likely meant to be `key`.
[[nodiscard]] bool has_misspelt(const Node& map, const std::string& key);

// The place of a key's value, or of the map if it lacks the key.
[[nodiscard]] const FileLocation& location_of(const Node& map, std::string_view key);

}  // namespace vitrine::yaml
