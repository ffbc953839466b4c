#include "base/yaml/schema.h"

#include <map>
#include <nlohmann/json.hpp>

namespace vitrine::yaml {
namespace {

Json evaluated(const Schema& write) {
    Json json = Json::object();
    if (write) {
        write(json);
    }
    return json;
}

// Visits the schema of each key, outermost first, and its inner ones if `session` returns true.
void for_each_property(Json& json, const std::function<bool(const std::string&, Json&)>& session) {
    for (const auto& [name, child] : json.items()) {
        if (name == "properties") {
            for (const auto& [key, property] : child.items()) {
                if (session(key, property)) {
                    for_each_property(property, session);
                }
            }
        } else if (child.is_structured()) {
            for_each_property(child, session);
        }
    }
}

}  // namespace

Schema schema(const char* json) {
    return [json](Json& out) { out = Json::parse(json); };
}

Schema range_schema(const char* type, double least, double most) {
    return [=](Json& json) { json = {{"type", type}, {"minimum", least}, {"maximum", most}}; };
}

Schema choice_schema(std::vector<std::string> names) {
    return [names = std::move(names)](Json& json) { json["enum"] = names; };
}

Schema list_schema(Schema item) {
    return [item = std::move(item)](Json& json) {
        json = {{"type", "array"}, {"items", evaluated(item)}};
    };
}

Schema map_schema(Schema value) {
    return [value = std::move(value)](Json& json) {
        json = {{"type", "object"}, {"additionalProperties", evaluated(value)}};
    };
}

Schema either_schema(Schema first, Schema second) {
    return [first = std::move(first), second = std::move(second)](Json& json) {
        json["anyOf"] = Json::array({evaluated(first), evaluated(second)});
    };
}

void allow_placeholders(Json& json) {
    const Json placeholder{{"type", "string"}, {"pattern", R"(\{\{)"}};
    for_each_property(json, [&](const std::string&, Json& property) {
        const bool takes_text =
            property.value("type", Json()).dump().find("string") != std::string::npos ||
            property.size() == 1;
        const bool is_done = property.contains("anyOf") && property["anyOf"].back() == placeholder;
        if (!takes_text && !is_done) {
            const Json description = property["description"];
            property.erase("description");
            property = {{"anyOf", Json::array({property, placeholder})},
                        {"description", description}};
        }
        return true;
    });
}

void write_schema(Json& json, const Keys& keys) {
    json["type"] = "object";
    json["additionalProperties"] = false;
    json["patternProperties"] = {{"^(x-.*|<<|style|include)$", true}};
    for (const Key& key : keys) {
        Json property = evaluated(key.schema);
        property["description"] = key.meaning + " (" + key.kind + ')';
        json["properties"][key.name] = property;
    }
}

void write_variant_schema(Json& json, const char* tag,
                          std::span<const std::pair<std::string, Schema>> variants) {
    json["type"] = "object";
    for (const auto& [name, variant] : variants) {
        json["properties"][tag]["anyOf"][0]["enum"].push_back(name);
        Json condition;
        condition["properties"][tag]["const"] = name;
        condition["required"].push_back(tag);
        json["allOf"].push_back({{"if", condition}, {"then", evaluated(variant)}});
    }
    json["properties"][tag]["anyOf"][1]["type"] = "string";
}

void share_repeats(Json& root) {
    std::map<std::string, int> counts;
    for_each_property(
        root, [&](const std::string&, Json& property) { return ++counts[property.dump()] == 1; });

    std::map<std::string, std::string> names;
    Json shared;
    const std::function<bool(const std::string&, Json&)> replace = [&](const std::string& key,
                                                                       Json& property) {
        const std::string text = property.dump();
        if (counts[text] < 2) {
            return true;
        }
        const auto [name, is_new] = names.emplace(text, key + '-' + std::to_string(names.size()));
        if (is_new) {
            for_each_property(property, replace);
            shared[name->second] = property;
        }
        property = {{"$ref", "#/definitions/" + name->second}};
        return false;
    };
    for_each_property(root, replace);
    root["definitions"].update(shared);
}

}  // namespace vitrine::yaml
