#include "ui/loader/includes.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "base/yaml/document.h"
#include "ui/style/values.h"

namespace vitrine::ui {
namespace {

using yaml::Entry;
using yaml::NodePtr;

std::vector<NodePtr> one_or_all(const NodePtr& node) {
    return node->type == yaml::Node::Type::list ? node->items : std::vector{node};
}

// Adds the entries of `from` that `into` lacks.
void fill_in(yaml::Node& into, const yaml::Node& from) {
    for (const Entry& entry : from.entries) {
        if (into.find(entry.key) == nullptr) {
            into.entries.push_back(entry);
        }
    }
}

NodePtr take_entry(yaml::Node& map, std::string_view key) {
    const auto found = std::find_if(map.entries.begin(), map.entries.end(),
                                    [&](const Entry& entry) { return entry.key == key; });
    NodePtr value = found != map.entries.end() ? found->value : nullptr;
    std::erase_if(map.entries, [&](const Entry& entry) { return entry.key == key; });
    return value;
}

// Included layers, pages and sources come first. For any other key the including file wins.
void merge_file(yaml::Node& into, const yaml::Node& included) {
    for (Entry& own : into.entries) {
        const yaml::Node* const theirs = included.find(own.key);
        if (theirs == nullptr || theirs->type != own.value->type) {
            continue;
        }
        auto merged = std::make_shared<yaml::Node>(*own.value);
        if (own.key == "layers" || own.key == "pages") {
            merged->items.insert(merged->items.begin(), theirs->items.begin(), theirs->items.end());
        } else if (own.key == "styles" || own.key == "components" || own.key == "sources" ||
                   own.key == "variables") {
            const auto own_count = std::ssize(merged->entries);
            fill_in(*merged, *theirs);
            std::rotate(merged->entries.begin(), merged->entries.begin() + own_count,
                        merged->entries.end());
        }
        own.value = merged;
    }
    fill_in(into, included);
}

class Expansion {
public:
    Expansion(std::shared_ptr<const AccessPolicy> access_policy, yaml::Report& report)
        : access_policy_(std::move(access_policy)), report_(report) {}

    NodePtr expand_file(const std::filesystem::path& file) {
        auto root = std::make_shared<yaml::Node>(*with_includes(read(file), 0));
        styles_ = take_entry(*root, "styles");
        if (styles_ && styles_->type != yaml::Node::Type::map) {
            report_.error(styles_->location,
                          "styles: expected a map of names, such as { title: { size: 96 } }");
        }
        for (Entry& entry : root->entries) {
            if (entry.key == "layers" || entry.key == "pages" || entry.key == "components") {
                entry.value = expand(entry.value, 1);
            }
        }
        return root;
    }

private:
    NodePtr read(const std::filesystem::path& file) {
        report_.files.push_back(file);
        const yaml::Document document = yaml::load_document(file, access_policy_);
        for (const Problem& problem : document.problems) {
            report_.error(problem.location, problem.message);
        }
        for (const Problem& warning : document.warnings) {
            report_.warn(warning.location, warning.message);
        }
        nodes_read_ += document.nodes;
        return document.root;
    }

    NodePtr read_included(const yaml::Node& name) {
        constexpr int most_files = 256;
        const Asset file = asset().read(name, report_);
        file.require();
        if (++files_ > most_files || nodes_read_ > yaml::max_nodes) {
            throw BadInput(name.location,
                           "the includes are past the limit of 256 files or 200,000 nodes");
        }
        return read(file.path);
    }

    static void check_nesting(size_t depth, const FileLocation& location) {
        if (depth > yaml::max_depth) {
            throw BadInput(location,
                           "nested more than 64 levels deep; does a file include itself, or a "
                           "style use itself?");
        }
    }

    NodePtr with_includes(const NodePtr& root, size_t depth) {
        check_nesting(depth, root->location);
        auto merged = std::make_shared<yaml::Node>(*root);
        const NodePtr names = take_entry(*merged, "include");
        const std::vector<NodePtr> files = names ? one_or_all(names) : std::vector<NodePtr>();
        for (auto name = files.rbegin(); name != files.rend(); ++name) {
            const NodePtr included = read_included(**name);
            if (included->type != yaml::Node::Type::map) {
                yaml::reject(*included, "keys of a layout, such as styles or layers");
            }
            merge_file(*merged, *with_includes(included, depth + 1));
        }
        return merged;
    }

    // A map's own keys win over its styles', and later styles over earlier ones.
    void apply_styles(yaml::Node& map, size_t depth) {
        const NodePtr names = take_entry(map, "style");
        const std::vector<NodePtr> used = names ? one_or_all(names) : std::vector<NodePtr>();
        for (auto name = used.rbegin(); name != used.rend(); ++name) {
            count(depth, (*name)->location);
            const yaml::Node* const found = styles_ ? styles_->find((*name)->text) : nullptr;
            if (found == nullptr) {
                report_unknown_style(**name);
                continue;
            }
            yaml::Node style = *found;
            apply_styles(style, depth + 1);
            fill_in(map, style);
        }
    }

    void report_unknown_style(const yaml::Node& name) {
        std::vector<std::string> known;
        for (const Entry& entry : styles_ ? styles_->entries : std::vector<Entry>()) {
            known.push_back(entry.key);
        }
        report_.error(name.location, fmt::format("there is no style {}; {}", quote(name.text),
                                                 known.empty() ? "declare it under `styles`"
                                                               : suggest(name.text, known)));
    }

    void count(size_t depth, const FileLocation& location) {
        check_nesting(depth, location);
        if (++nodes_made_ > yaml::max_nodes) {
            throw BadInput(
                location,
                "the layout has more than 200,000 nodes once styles and includes are expanded");
        }
    }

    // An item that is just `include: FILE` stands for the item, or the list of items, in that file.
    void add_item(std::vector<NodePtr>& items, const NodePtr& item, size_t depth) {
        const yaml::Node* const name = item->entries.size() == 1 ? item->find("include") : nullptr;
        if (name == nullptr) {
            items.push_back(expand(item, depth));
            return;
        }
        count(depth, name->location);
        for (const NodePtr& included : one_or_all(read_included(*name))) {
            add_item(items, included, depth + 1);
        }
    }

    NodePtr expand(const NodePtr& node, size_t depth) {
        count(depth, node->location);
        if (node->items.empty() && node->entries.empty()) {
            return node;
        }
        auto copy = std::make_shared<yaml::Node>(*node);
        apply_styles(*copy, depth);
        for (Entry& entry : copy->entries) {
            entry.value = expand(entry.value, depth + 1);
        }
        copy->items.clear();
        for (const NodePtr& item : node->items) {
            add_item(copy->items, item, depth + 1);
        }
        return copy;
    }

    std::shared_ptr<const AccessPolicy> access_policy_;
    yaml::Report& report_;
    NodePtr styles_;
    int files_ = 0;
    size_t nodes_read_ = 0;
    size_t nodes_made_ = 0;
};

}  // namespace

NodePtr load_expanded(const std::filesystem::path& file,
                      std::shared_ptr<const AccessPolicy> access_policy, yaml::Report& report) {
    return Expansion(std::move(access_policy), report).expand_file(file);
}

yaml::Keys expansion_keys() {
    const auto used_up = [](const char* name, const char* kind, const char* meaning,
                            const char* schema) {
        return yaml::Key{name,
                         kind,
                         meaning,
                         [](const yaml::Node&, yaml::Report&) {},
                         [](yaml::Json&) {},
                         yaml::schema(schema)};
    };
    return {
        used_up("include", "path, or a list",
                "Files whose keys this one takes in. Their layers and pages come first",
                R"({"type": ["string", "array"]})"),
        used_up("styles", "map of maps",
                "Named sets of keys, which `style: NAME` applies to a widget, a layer or a page",
                R"({"type": "object", "additionalProperties": {"type": "object"}})"),
        used_up("components", "map of components",
                "Widgets of your own, with parameters. A component's name is used as a `type`",
                R"({"type": "object", "additionalProperties": {"type": "object"}})"),
    };
}

}  // namespace vitrine::ui
