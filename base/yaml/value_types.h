#pragma once

#include <span>

#include "base/yaml/schema.h"
#include "display/geometry/rotation.h"

// The kinds of value that any of our YAML files may hold.
namespace vitrine::yaml {

inline constexpr int max_side = 16384;  // of anything measured in pixels

[[nodiscard]] ValueType<std::string> text();
[[nodiscard]] ValueType<bool> boolean();
[[nodiscard]] ValueType<double> number(double least, double most);
[[nodiscard]] ValueType<int> integer(int least, int most);
[[nodiscard]] ValueType<Extent> extent();      // 1920x1080 or [1920, 1080]
[[nodiscard]] ValueType<Rect> rectangle();     // [x, y, width, height]
[[nodiscard]] ValueType<Mode> video_mode();    // 1920x1080 or 1920x1080@60
[[nodiscard]] ValueType<Rotation> rotation();  // clockwise degrees

// The name of a `kind` of thing that the file must declare; see Report::check_name_references.
[[nodiscard]] ValueType<std::string> name_of_a(const std::string& kind);

// Helpers for kinds, which keep the weight of the JSON header out of the files that declare keys.
[[nodiscard]] const std::string& read_scalar(const Node& node, std::string_view expectation);
[[nodiscard]] size_t read_choice(const Node& node, std::span<const std::string> names);
[[nodiscard]] std::string describe_choices(std::span<const std::string> names);
void print_text(Json& json, const std::string& value);
void print_number(Json& json, double value);
void clear(Json& json);
void start_list(Json& json);
[[nodiscard]] Json& append_to(Json& list);
[[nodiscard]] Json& member_of(Json& object, const std::string& name);

// One of some words, in any case.
template <class T>
[[nodiscard]] ValueType<T> choice(std::initializer_list<std::pair<const char*, T>> options) {
    std::vector<std::string> names;
    std::vector<T> values;
    for (const auto& [name, value] : options) {
        names.emplace_back(name);
        values.push_back(value);
    }
    return {describe_choices(names),
            [names, values](const Node& node, Report&) { return values[read_choice(node, names)]; },
            [names, values](Json& json, const T& value) {
                for (size_t i = values.size(); i-- > 0;) {
                    if (values[i] == value) {
                        print_text(json, names[i]);
                    }
                }
            },
            choice_schema(names)};
}

// A bad item is reported and left out.
template <class T>
[[nodiscard]] ValueType<std::vector<T>> list_of(const ValueType<T>& item) {
    return {"list of " + item.name,
            [read = item.read](const Node& node, Report& report) {
                if (node.type != Node::Type::list) {
                    reject(node, "a list, with '- ' before each item or in [brackets]");
                }
                std::vector<T> values;
                for (const NodePtr& child : node.items) {
                    report.attempt([&] { values.push_back(read(*child, report)); });
                }
                return values;
            },
            [print = item.print](Json& json, const std::vector<T>& values) {
                start_list(json);
                for (const T& value : values) {
                    print(append_to(json), value);
                }
            },
            list_schema(item.schema), item.is_fixed};
}

// Values under keys of the author's choice, in their order.
template <class T>
[[nodiscard]] ValueType<std::vector<std::pair<std::string, T>>> map_of(const ValueType<T>& value) {
    using Entries = std::vector<std::pair<std::string, T>>;
    return {
        "map of " + value.name,
        [read = value.read](const Node& node, Report& report) {
            if (node.type != Node::Type::map) {
                reject(node, "a map, such as { name: value }");
            }
            Entries all;
            for (const Entry& entry : node.entries) {
                report.attempt([&] { all.emplace_back(entry.key, read(*entry.value, report)); });
            }
            return all;
        },
        [print = value.print](Json& json, const Entries& all) {
            for (const auto& [name, one] : all) {
                print(member_of(json, name), one);
            }
        },
        map_schema(value.schema)};
}

// A list, or one item by itself.
template <class T>
[[nodiscard]] ValueType<std::vector<T>> one_or_many(const ValueType<T>& item) {
    ValueType<std::vector<T>> kind = list_of(item);
    kind.name = item.name + ", or a list";
    kind.read = [one = item.read, many = kind.read](const Node& node, Report& report) {
        return node.type == Node::Type::list ? many(node, report)
                                             : std::vector<T>{one(node, report)};
    };
    kind.schema = either_schema(item.schema, kind.schema);
    return kind;
}

// Also sets the value's `location`.
template <class T>
[[nodiscard]] ValueType<T> with_location(ValueType<T> kind) {
    kind.read = [read = kind.read](const Node& node, Report& report) {
        T value = read(node, report);
        value.location = node.location;
        return value;
    };
    return kind;
}

// A map, read into a struct whose keys `declare` binds. `what` names it in messages: "a plane".
template <class T>
[[nodiscard]] ValueType<T> record(std::string name, const std::string& what, Keys (*declare)(T&)) {
    return {std::move(name),
            [what, declare](const Node& node, Report& report) {
                T value{};
                read_keys(node, declare(value), what, report);
                return value;
            },
            [declare](Json& json, const T& value) {
                T copy = value;  // Keys refer to members that they can write.
                print_keys(json, declare(copy));
            },
            [declare](Json& json) {
                T defaults{};
                write_schema(json, declare(defaults));
            }};
}

}  // namespace vitrine::yaml
