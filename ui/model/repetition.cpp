#include "ui/model/repetition.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "ui/model/layout_report.h"

namespace vitrine::ui {
namespace {

using Parameters = Repetition::Parameters;

void check_name(const std::string& name, const FileLocation& location) {
    if (name.empty() || !std::all_of(name.begin(), name.end(), is_word_letter) ||
        std::isdigit(static_cast<unsigned char>(name.front())) != 0) {
        throw BadInput(location, fmt::format("{} cannot be a name; use letters, digits and "
                                             "underscores, and start with a letter",
                                             quote(name)));
    }
}

yaml::ValueType<std::string> item_name() {
    yaml::ValueType<std::string> kind = yaml::text();
    kind.name = "name";
    kind.read = [](const yaml::Node& node, yaml::Report& /*report*/) {
        check_name(yaml::read_scalar(node, "a name"), node.location);
        return node.text;
    };
    return kind;
}

Parameters read_parameters(const yaml::Node& node, yaml::Report& report) {
    if (node.type != yaml::Node::Type::map) {
        yaml::reject(node, "a map, such as { name: value }");
    }
    Parameters all;
    for (const yaml::Entry& entry : node.entries) {
        check_name(entry.key, entry.location);
        all.push_back({entry.key, yaml::one_or_many(text_template()).read(*entry.value, report),
                       entry.value->type == yaml::Node::Type::list});
    }
    return all;
}

void print_parameters(yaml::Json& json, const Parameters& all) {
    for (const Repetition::Parameter& one : all) {
        yaml::Json& member = yaml::member_of(json, one.name);
        one.is_list ? yaml::list_of(text_template()).print(member, one.values)
                    : text_template().print(member, one.values.front());
    }
}

yaml::ValueType<std::vector<Parameters>> parameter_sets() {
    auto kind = yaml::one_or_many(yaml::ValueType<Parameters>{
        "map of values", read_parameters, print_parameters, yaml::map_schema({})});
    kind.print = [print = kind.print](yaml::Json& json, const std::vector<Parameters>& sets) {
        if (!sets.empty()) {
            print(json, sets);
        }
    };
    return kind;
}

Value value_of(const Repetition::Parameter& parameter, EvalContext& context, const Scope& scope) {
    std::vector<Value> values;
    values.reserve(parameter.values.size());
    for (const Template& text : parameter.values) {
        values.push_back(text.parts.size() > 1 ? text.value(context, scope)
                                               : value_of_variable(text.typed));
    }
    return parameter.is_list ? Value::of_list(std::move(values)) : values.front();
}

void add_constants(const yaml::Node& with, LayoutReport::KeyScope& key_scope) {
    for (const yaml::NodePtr& set : with.items) {
        add_constants(*set, key_scope);
    }
    const auto outer = key_scope.constants;
    for (const yaml::Entry& entry : with.entries) {
        const auto passed_on = outer.find(lone_placeholder(*entry.value));
        if (passed_on != outer.end()) {
            key_scope.constants[entry.key] = passed_on->second;
        } else if (has_placeholder(*entry.value)) {
            key_scope.constants.erase(entry.key);
        } else {
            key_scope.constants[entry.key] = entry.value;
        }
    }
}

// Only the data can tell whether a bare name is a field of a row, so the names that `map` mentions
// are not checked as sources. The expression that `for_each` itself holds is outside the rows.
void forget_mentions(const yaml::Node& map, size_t first, yaml::Report& report) {
    const yaml::Node* const rows = map.find("for_each");
    const auto is_inside = [&](const yaml::NameReference& mention) {
        const FileLocation& at = mention.location;
        return mention.kind == "source" && (rows == nullptr || at.line != rows->location.line ||
                                            at.column != rows->location.column);
    };
    std::vector<yaml::NameReference>& all = report.name_references;
    all.erase(
        std::remove_if(all.begin() + static_cast<std::ptrdiff_t>(first), all.end(), is_inside),
        all.end());
}

// Forgets the mentions of the names that `with` gives.
void forget_parameters(const yaml::Node& with, size_t first, yaml::Report& report) {
    for (const yaml::NodePtr& set : with.items) {
        forget_parameters(*set, first, report);
    }
    const auto is_parameter = [&](const yaml::NameReference& mention) {
        return mention.kind == "source" && with.find(mention.name) != nullptr;
    };
    std::vector<yaml::NameReference>& all = report.name_references;
    all.erase(
        std::remove_if(all.begin() + static_cast<std::ptrdiff_t>(first), all.end(), is_parameter),
        all.end());
}

}  // namespace

std::vector<Scope> Repetition::scopes(EvalContext& context) const {
    std::vector<Scope> all;
    if (rows) {
        std::vector<Value> items = rows->items(context, context.scope());
        if (items.size() > max_repeated_rows) {
            context.note_in_full(
                {rows->location, fmt::format("warning: for_each shows only the first {} rows of {}",
                                             max_repeated_rows, quote(rows->typed))});
            items.resize(max_repeated_rows);
        }
        for (size_t index = 0; index < items.size(); ++index) {
            all.push_back(context.scope().with_item(std::move(items[index]), item_name,
                                                    LoopPosition{index + 1, items.size()}));
        }
    } else {
        all.push_back(context.scope());
    }
    for (Scope& scope : all) {
        for (const Parameters& set : parameters) {
            std::vector<std::pair<std::string, Value>> named;
            for (const Parameter& parameter : set) {
                named.emplace_back(parameter.name, value_of(parameter, context, scope));
            }
            scope = scope.with_names(Value::of_object(std::move(named)));
        }
    }
    return all;
}

yaml::Keys repetition_keys(Repetition& repetition) {
    return {
        key("for_each", repetition.rows, expression(),
            "Makes a copy for each row of a source or item of a list. Inside the copy, bare names "
            "are the fields of its row"),
        key("as", repetition.item_name, item_name(), "A name for the row or item itself").fixed(),
        key("with", repetition.parameters, parameter_sets(),
            "Gives names to values, for the other keys and all that is inside to use")
            .fixed(),
    };
}

Bindings read_repeatable(const yaml::Node& map, const yaml::Keys& keys, std::string_view what,
                         yaml::Report& report) {
    const yaml::Node* const rows = map.find("for_each");
    const yaml::Node* const with = map.find("with");
    if (rows == nullptr && map.find("as") != nullptr) {
        report.error(yaml::location_of(map, "as"), "'as' names the rows of a 'for_each'; add one");
    }
    LayoutReport::KeyScope& key_scope = LayoutReport::of(report).key_scope;
    if (rows != nullptr && key_scope.repetitions == max_repetition_depth) {
        throw BadInput(rows->location, fmt::format("for_each is nested past the limit of {} levels",
                                                   max_repetition_depth));
    }
    const LayoutReport::KeyScope outer = key_scope;
    if (rows != nullptr) {
        ++key_scope.repetitions;
        key_scope.constants.clear();
    }
    if (with != nullptr) {
        add_constants(*with, key_scope);
    }

    const size_t first_mention = report.name_references.size();
    Bindings bindings = Bindings::read(map, keys, what, report);
    key_scope = outer;
    if (rows != nullptr) {
        forget_mentions(map, first_mention, report);
    } else if (with != nullptr) {
        forget_parameters(*with, first_mention, report);
    }
    return bindings;
}

std::string RowName::text() const {
    std::string rows;
    for (const RowName* name = this; name != nullptr; name = name->outer) {
        if (name->repetition != nullptr && name->repetition->rows) {
            rows = fmt::format("row {} of {}{}{}", name->index + 1, name->repetition->rows->typed,
                               rows.empty() ? "" : ", ", rows);
        }
    }
    return rows.empty() ? "" : " (" + rows + ')';
}

void follow_files(const yaml::Report& report, EvalContext& context) {
    for (const std::filesystem::path& file : report.files) {
        context.asset({.file = file});
    }
}

void note_bad_values(const yaml::Report& report, const RowName& row, EvalContext& context) {
    for (const Problem& error : report.errors) {
        context.note({error.location, "warning: " + error.message + row.text()});
    }
    for (const Problem& warning : report.warnings) {
        context.note({warning.location, warning.message + row.text()});
    }
}

}  // namespace vitrine::ui
