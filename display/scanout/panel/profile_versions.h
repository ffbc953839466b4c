#pragma once

#include "base/yaml/value_types.h"
#include "display/scanout/panel/profile.h"

// The readers of the two versions of a profile, and what they share.
namespace vitrine::scanout {

inline constexpr int most_planes = 256;
inline constexpr size_t most_connectors = 16;

// Each reads the keys of its version and `common_keys`, and reports all that is wrong.
void read_display_profile(const yaml::Node& root, const yaml::Keys& common_keys, Profile& profile,
                          yaml::Report& report);
void read_card_profile(const yaml::Node& root, const yaml::Keys& common_keys, Profile& profile,
                       yaml::Report& report);

[[nodiscard]] yaml::Keys ability_keys(PlaneAbilities& abilities, Extent& min_size);

void check_connector_name(const std::string& name, const FileLocation& location,
                          yaml::Report& report);

// A timing that has exactly the mode's rate, or 60 Hz if the mode states none.
[[nodiscard]] ModeFacts timing_for(const Mode& mode);

}  // namespace vitrine::scanout
