#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// DRM's formats and modifiers as text.
namespace vitrine::scanout {

// "XR24", as drm_fourcc.h spells it, or the number in hexadecimal if its letters are unusual.
[[nodiscard]] std::string fourcc_name(uint32_t format);

// Reads either form.
[[nodiscard]] std::optional<uint32_t> parse_fourcc(std::string_view text);

// Reads "0x" and hexadecimal digits.
[[nodiscard]] std::optional<uint64_t> parse_hexadecimal(std::string_view text);

}  // namespace vitrine::scanout
