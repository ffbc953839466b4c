#include "base/yaml/keys.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/strings.h"
#include "base/yaml/syntax_hints.h"

namespace vitrine::yaml {
namespace {

constexpr size_t max_errors = 1000;

std::string describe(const Node& node) {
    switch (node.type) {
    case Node::Type::scalar:
        if (node.text.starts_with("\u201c") || node.text.starts_with("\u2018")) {
            return quote(node.text) + "; use straight quotes in place of the curly ones";
        }
        return quote(node.text);
    case Node::Type::list:
        return fmt::format("a list of {}", node.items.size());
    case Node::Type::map:
        if (node.entries.size() == 1 && node.entries[0].value->type == Node::Type::null) {
            return fmt::format(
                "a map; for a value from data, write \"{{{{ {} }}}}\" with its quotes",
                node.entries[0].key);
        }
        return "a map";
    case Node::Type::null:
        break;
    }
    return "nothing";
}

std::string unknown_key_message(const Entry& entry, const Keys& keys, std::string_view what) {
    std::vector<std::string> names;
    for (const Key& key : keys) {
        names.push_back(key.name);
    }
    // Inside braces, `text: Hello, world` reads as a text and a key without a value.
    const bool stray_words = entry.value->type == Node::Type::null && !closest(entry.key, names);
    return fmt::format("unknown key {} in {}; {}", quote(entry.key), what,
                       stray_words ? "if it belongs to the text before it, put that text in quotes"
                                   : suggest(entry.key, names));
}

bool naming_the_key(const Key& key, Report& report, const std::function<void()>& read) {
    try {
        read();
        return true;
    } catch (const BadInput& bad) {
        for (const Problem& problem : bad.problems()) {
            report.error(problem.location, fmt::format("{}: {}", key.name, problem.message));
        }
        return false;
    }
}

void read_entry(const Entry& entry, const Key& key, Report& report) {
    if (!entry.value->swallowed.empty()) {
        const int after_key = static_cast<int>(entry.key.size()) + 2;
        report.error(entry.location.at(entry.location.line, entry.location.column + after_key),
                     unquoted_colour_message(entry.value->swallowed));
        return;
    }
    naming_the_key(key, report, [&] {
        if (const NodePtr value = key.is_fixed ? entry.value : report.value_to_read(entry)) {
            key.read(*value, report);
        }
    });
}

}  // namespace

void Report::error(const FileLocation& location, std::string message) {
    if (errors.size() < max_errors) {
        errors.push_back({location, std::move(message)});
    }
}

void Report::warn(const FileLocation& location, const std::string& message) {
    const Problem warning{location, "warning: " + message};
    const auto is_repeat = [&](const Problem& other) { return other.message == warning.message; };
    if (warnings.size() < max_errors && std::none_of(warnings.begin(), warnings.end(), is_repeat)) {
        warnings.push_back(warning);
    }
}

bool Report::attempt(const std::function<void()>& step) {
    const size_t errors_before = errors.size();
    try {
        step();
    } catch (const BadInput& bad) {
        for (const Problem& problem : bad.problems()) {
            error(problem.location, problem.message);
        }
    }
    return errors.size() == errors_before && errors.size() < max_errors;
}

void Report::check_name_references(const std::string& kind,
                                   const std::vector<std::string>& declared) {
    for (const NameReference& mention : name_references) {
        if (mention.kind == kind &&
            std::count(declared.begin(), declared.end(), mention.name) == 0) {
            error(mention.location,
                  fmt::format("there is no {} {}; {}", kind, quote(mention.name),
                              declared.empty() ? "declare it under `" + kind + "s`"
                                               : suggest(mention.name, declared)));
        }
    }
    std::erase_if(name_references,
                  [&](const NameReference& mention) { return mention.kind == kind; });
}

void Report::throw_errors() const {
    if (!errors.empty()) {
        throw BadInput(errors);
    }
}

Keys operator+(Keys first, const Keys& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

void read_keys(const Node& map, const Keys& keys, std::string_view what, Report& report) {
    if (map.type != Node::Type::map) {
        reject(map, fmt::format("{}, written as 'key: value' pairs", what));
    }
    if (report.errors.size() >= max_errors) {
        return;
    }

    std::vector<std::string> unknown;
    for (const Entry& entry : map.entries) {
        const auto found = std::find_if(keys.begin(), keys.end(),
                                        [&](const Key& key) { return key.name == entry.key; });
        if (found != keys.end()) {
            read_entry(entry, *found, report);
        } else if (!entry.key.starts_with("x-") && report.errors.size() < max_errors) {
            report.error(entry.location, unknown_key_message(entry, keys, what));
            unknown.push_back(entry.key);
        }
    }

    for (const Key& key : keys) {
        if (key.is_required && map.find(key.name) == nullptr && !closest(key.name, unknown)) {
            report.error(map.location, fmt::format("{} needs '{}' ({})", what, key.name, key.kind));
        }
    }
}

bool read_value(const Node& value, const Key& key, Report& report) {
    return naming_the_key(key, report, [&] { key.read(value, report); });
}

void print_keys(Json& json, const Keys& keys) {
    if (json.is_null()) {
        json = Json::object();
    }
    for (const Key& key : keys) {
        Json value;
        key.print(value);
        if (!value.is_null()) {
            json[key.name] = std::move(value);
        }
    }
}

void reject(const Node& node, std::string_view expectation) {
    throw BadInput(node.location,
                   fmt::format("expected {}, found {}", expectation, describe(node)));
}

bool has_misspelt(const Node& map, const std::string& key) {
    return std::any_of(map.entries.begin(), map.entries.end(), [&](const Entry& entry) {
        return closest(entry.key, {&key, 1}).has_value();
    });
}

const FileLocation& location_of(const Node& map, std::string_view key) {
    const Node* const value = map.find(key);
    return value != nullptr ? value->location : map.location;
}

}  // namespace vitrine::yaml
