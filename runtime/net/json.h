#pragma once

#include <nlohmann/json.hpp>

#include "base/yaml/keys.h"
#include "ui/value/session_state.h"

// Helpers for JSON that is sent or received over a network.
namespace vitrine::runtime {

using yaml::Json;

// Serialises JSON. Bytes that are not UTF-8 are replaced, and never refused.
[[nodiscard]] std::string to_text(const Json& json);

// Throws BadInput unless it is an object of at most 1 MiB and 8 levels.
[[nodiscard]] Json parse_object(std::string_view text);

// Returns a member, or `otherwise` if there is none. Throws BadInput if it has another type.
[[nodiscard]] std::string text_in(const Json& object, const char* key,
                                  const char* otherwise = nullptr);
[[nodiscard]] double number_in(const Json& object, const char* key, double least, double most);

// Numbers and booleans become text, and null is left out. Throws BadInput for other values.
[[nodiscard]] ui::Variables variables_in(const Json& object);

// Formats a time as RFC 3339, in UTC, to the millisecond.
[[nodiscard]] std::string timestamp(Time time);

}  // namespace vitrine::runtime
