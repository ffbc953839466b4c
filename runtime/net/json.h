#pragma once

#include <nlohmann/json.hpp>

#include "base/yaml/keys.h"
#include "ui/value/session_state.h"

// JSON that crosses a network.
namespace vitrine::runtime {

using yaml::Json;

// Text that is not UTF-8 is mended, never refused.
[[nodiscard]] std::string to_text(const Json& json);

// Throws BadInput unless it is an object of at most 1 MiB and 8 levels.
[[nodiscard]] Json parse_object(std::string_view text);

// A member, or `otherwise` if there is none. Throws BadInput for another type.
[[nodiscard]] std::string text_in(const Json& object, const char* key,
                                  const char* otherwise = nullptr);
[[nodiscard]] double number_in(const Json& object, const char* key, double least, double most);

// Numbers and truths become their text, and null is left out. Throws BadInput for other values.
[[nodiscard]] ui::Variables variables_in(const Json& object);

// RFC 3339, in UTC, to the millisecond.
[[nodiscard]] std::string timestamp(Time time);

}  // namespace vitrine::runtime
