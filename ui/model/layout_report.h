#pragma once

#include <span>

#include "ui/model/bindings.h"
#include "ui/model/file_pattern.h"
#include "ui/style/asset_check.h"

namespace vitrine::ui {

struct WidgetType;

// The report with which a layout is read. It also holds what the readers of nested keys must know
// about their key_scope.
class LayoutReport : public yaml::Report {
public:
    // The model knows no widget by name; the loader supplies them.
    std::span<const WidgetType> widget_types;

    AssetCheck asset_check = AssetCheck::headers;

    // A path that data supplies must obey this.
    std::shared_ptr<const AccessPolicy> data_policy;
    std::vector<FilePattern> file_patterns;

    // What surrounds the key that is being read.
    struct KeyScope {
        Bindings* bindings = nullptr;  // those of the widget, item, layer or page that has the key
        int repetitions = 0;           // how many `for_each` it is inside

        // The names that `with` has given a value without {{ }}, unless a row may hide them.
        std::map<std::string, yaml::NodePtr> constants;
    } key_scope;

    // Fills in constant names at once, so that a component's arguments are checked, watched and
    // packed like any other value. Hands a value that still has {{ }} to the bindings.
    [[nodiscard]] yaml::NodePtr value_to_read(const yaml::Entry& entry) override;

    // Throws std::bad_cast for a report that is not a layout's.
    [[nodiscard]] static LayoutReport& of(yaml::Report& report) {
        return dynamic_cast<LayoutReport&>(report);
    }
};

}  // namespace vitrine::ui
