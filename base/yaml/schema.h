#pragma once

#include <span>

#include "base/yaml/keys.h"

// JSON Schema (draft 7), for editors to complete and check with. `vitrine check` is the judge: a
// style or a merge key may supply any key, so the schema requires none.
namespace vitrine::yaml {

// `json` must be a literal.
[[nodiscard]] Schema schema(const char* json);
[[nodiscard]] Schema range_schema(const char* type, double least, double most);
[[nodiscard]] Schema choice_schema(std::vector<std::string> names);
[[nodiscard]] Schema list_schema(Schema item);
[[nodiscard]] Schema map_schema(Schema value);
[[nodiscard]] Schema either_schema(Schema first, Schema second);

// Lets each key of the map that `json` describes, at any depth, also be a text with {{ }}.
void allow_placeholders(Json& json);

void write_schema(Json& json, const Keys& keys);

// A map whose other keys depend on the value of the key `tag`. The variants are offered for
// completion, but other values are allowed too, since a file may define its own.
void write_variant_schema(Json& json, const char* tag,
                          std::span<const std::pair<std::string, Schema>> variants);

// Moves the schemas of keys that occur in several places into the root's definitions.
void share_repeats(Json& root);

}  // namespace vitrine::yaml
