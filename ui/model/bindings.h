#pragma once

#include "ui/expr/eval_context.h"

namespace vitrine::ui {

class LayoutReport;

[[nodiscard]] bool has_placeholder(const yaml::Node& node);  // at any depth
[[nodiscard]] bool is_blank(const yaml::Node& node);

// "price" for a value that is just "{{ price }}", and else "".
[[nodiscard]] std::string lone_placeholder(const yaml::Node& node);

// The keys of one widget, slide, layer or page whose values hold {{ }}. Such a key is *bound*.
//
// Loading leaves a bound key at its default. When the sign runs, the placeholders are filled in,
// and the key's ordinary reader reads the result into a copy of the description. So every key can
// be bound without saying so, and data is checked exactly as the author's own values are.
class Bindings {
public:
    // What the placeholders yield, in the file's order.
    using Values = std::vector<Value>;

    // Does what yaml::read_keys does, except that it sets the bound keys aside.
    [[nodiscard]] static Bindings read(const yaml::Node& map, const yaml::Keys& keys,
                                       std::string_view what, yaml::Report& report);

    // Called while reading, for an entry that has {{ }}. `value` has its constants filled in.
    void add(const yaml::Entry& entry, const yaml::NodePtr& value, yaml::Report& report);

    [[nodiscard]] bool empty() const { return bound_keys_.empty(); }
    [[nodiscard]] bool has(std::string_view key) const;

    // The map as it was written. There is one only if a key is bound.
    [[nodiscard]] const yaml::Node& node() const { return *map_; }

    [[nodiscard]] Values evaluate(EvalContext& context) const;

    // Reads the bound keys. One whose value is empty keeps its default, and so does one whose value
    // is bad, which is reported. Returns false if a required key is left without a value.
    bool apply(const Values& values, const yaml::Keys& keys, yaml::Report& report) const;

    // Adds the bound keys, as they were written, to a printed map.
    void print(yaml::Json& json) const;

private:
    struct Placeholder {
        const yaml::Entry* entry;         // somewhere inside `map_`
        yaml::NodePtr value;              // a scalar, or a list of them
        std::vector<Template> templates;  // one for each scalar, or none if all is constant
        size_t first_value = 0;
    };

    void report_file_patterns(const yaml::Keys& keys, LayoutReport& report) const;
    [[nodiscard]] bool is_bound(const yaml::Entry& entry) const;
    [[nodiscard]] yaml::NodePtr filled_in(const yaml::Entry& entry, const Values& values) const;
    [[nodiscard]] yaml::NodePtr filled_in(const yaml::Node& node, const Values& values) const;
    [[nodiscard]] yaml::NodePtr node_of(const Value& value, const FileLocation& location) const;

    yaml::NodePtr map_;
    std::vector<const yaml::Entry*> bound_keys_;  // the entries of `map_` that hold placeholders
    std::shared_ptr<std::vector<Placeholder>> placeholders_;  // copies share them
    std::shared_ptr<const AccessPolicy> data_policy_;
};

}  // namespace vitrine::ui
