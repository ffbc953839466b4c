#include "ui/model/kiosk_setup.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/file.h"
#include "base/module.h"
#include "base/strings.h"
#include "ui/model/input_module.h"

namespace vitrine::ui {
namespace {

const InputModule& input_module_for(const FileLocation& location) {
    try {
        return load_module<InputModule>();
    } catch (const FileError& error) {
        throw BadInput(location, error.what());
    }
}

yaml::ValueType<std::string> keymap_name() {
    yaml::ValueType<std::string> kind = yaml::text();
    kind.read = [read = kind.read](const yaml::Node& node, yaml::Report& report) {
        std::string name = lowercase(read(node, report));
        if (!input_module_for(node.location).has_keymap(name)) {
            report.warn(node.location,
                        fmt::format("XKB has no layout {}; its names are such as us, gb and de",
                                    quote(name)));
        }
        return name;
    };
    return kind;
}

int code_of_key(const yaml::Entry& entry) {
    std::string name = entry.key;
    std::transform(name.begin(), name.end(), name.begin(),
                   [](unsigned char letter) { return std::toupper(letter); });
    const int code =
        input_module_for(entry.location).key_code(name.starts_with("KEY_") ? name : "KEY_" + name);
    if (code >= 0) {
        return code;
    }
    throw BadInput(
        entry.location,
        fmt::format("there is no key {}; use the kernel's names, such as F1, HOME or PROG1",
                    quote(entry.key)));
}

yaml::ValueType<std::vector<KeyBinding>> key_bindings() {
    const yaml::ValueType<Actions> one = actions();
    return {"map of actions",
            [read = one.read](const yaml::Node& node, yaml::Report& report) {
                if (node.type != yaml::Node::Type::map) {
                    yaml::reject(node, "a map, such as { F1: home }");
                }
                std::vector<KeyBinding> all;
                for (const yaml::Entry& entry : node.entries) {
                    report.attempt([&] {
                        all.push_back({entry.key, code_of_key(entry), read(*entry.value, report)});
                    });
                }
                return all;
            },
            [print = one.print](yaml::Json& json, const std::vector<KeyBinding>& all) {
                for (const KeyBinding& binding : all) {
                    print(yaml::member_of(json, binding.name), binding.actions);
                }
            },
            yaml::map_schema(one.schema)};
}

}  // namespace

yaml::Keys kiosk_keys(KioskSetup& setup) {
    return {
        key("attract", setup.attract, yaml::one_or_many(page_name()),
            "The pages that take turns while nobody is there. Default: the first"),
        key("idle", setup.idle, duration(std::chrono::seconds(1)),
            "After this long without input, the kiosk returns to `attract` and forgets the "
            "visitor"),
        key("on_touch", setup.on_touch, actions(), "What happens at a touch that no widget takes"),
        key("on_scan", setup.on_scan, actions(NameScope::of_a_row),
            "What happens when a barcode is scanned. Its text is `{{ code }}`"),
        key("keys", setup.keys, key_bindings(),
            "What happens at each key. Keys have the kernel's names, such as `F1` or `PROG1`"),
        key("keymap", setup.keymap, keymap_name(),
            "The XKB layout of keyboards and scanners, such as `de`"),
        key("lock", setup.lock, yaml::boolean(),
            "Takes the keyboards for the kiosk alone, so that no key reaches the console"),
    };
}

yaml::ValueType<Variables> variables() {
    const auto texts = yaml::map_of(yaml::text());
    return {texts.name,
            [read = texts.read](const yaml::Node& node, yaml::Report& report) {
                for (const yaml::Entry& entry : node.entries) {
                    if (entry.key.empty() ||
                        !std::all_of(entry.key.begin(), entry.key.end(), is_word_letter)) {
                        report.error(entry.location,
                                     "a variable's name has only letters, digits and underscores");
                    }
                }
                const auto all = read(node, report);
                return Variables(all.begin(), all.end());
            },
            [print = texts.print](yaml::Json& json, const Variables& all) {
                print(json, {all.begin(), all.end()});
            },
            texts.schema};
}

}  // namespace vitrine::ui
