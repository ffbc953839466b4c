#include "display/scanout/panel/profile.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "base/yaml/document.h"
#include "display/scanout/panel/profile_versions.h"

namespace vitrine::scanout {
namespace {

using namespace yaml;

Keys keys_of_both_versions(Profile& profile, int& version) {
    const auto fault = choice<Fault>({{"none", Fault::none},
                                      {"held", Fault::held},
                                      {"commit_fails", Fault::commit_fails},
                                      {"flip_stalls", Fault::flip_stalls}});
    HiddenLimits& limits = profile.limits;
    return {
        key("version", version, integer(1, 2), "The version of the file format"),
        key("max_planes", limits.max_planes, integer(0, most_planes),
            "How many planes a screen may have on at once"),
        key("max_scaled_planes", limits.max_scaled_planes, integer(0, most_planes),
            "How many of those may scale"),
        key("max_source_size", limits.max_source_size, extent(),
            "The largest part of an image that a plane can read"),
        key("scanout_memory_mib", limits.scanout_memory_mib, number(0, 65536),
            "How much memory all buffers may hold at once"),
        key("shares_dma_buf", profile.description.shares_dma_buf, boolean(),
            "Whether buffers can be exported"),
        key("fault", profile.fault, fault, "How the panel misbehaves"),
    };
}

}  // namespace

Keys ability_keys(PlaneAbilities& abilities, Extent& min_size) {
    return {
        key("position", abilities.can_position, boolean(),
            "Whether it may cover less than the screen"),
        key("crop", abilities.can_crop, boolean(), "Whether it may show a part of its image"),
        key("upscale", abilities.max_upscale, number(1, 1000), "The most that it can enlarge"),
        key("downscale", abilities.max_downscale, number(1, 1000), "The most that it can reduce"),
        key("min_size", min_size, extent(), "The smallest rectangle that it can read or cover"),
    };
}

void check_connector_name(const std::string& name, const FileLocation& location, Report& report) {
    const auto is_allowed = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '-';
    };
    if (name.empty() || !std::all_of(name.begin(), name.end(), is_allowed)) {
        report.error(location,
                     "a connector's name is letters, digits and hyphens, such as HDMI-A-1");
    }
}

// With a million pixels in all, the clock in kHz equals the rate in mHz.
ModeFacts timing_for(const Mode& mode) {
    return {.size = mode.size,
            .clock_khz = mode.refresh_mhz > 0 ? mode.refresh_mhz : 60'000,
            .total = {1000, 1000}};
}

std::filesystem::path find_profile(const std::string& name, const std::filesystem::path& shipped) {
    if (name.find_first_of("/.") != std::string::npos) {
        return name;
    }
    std::vector<std::string> names;
    std::error_code missing_folder;
    for (const auto& entry : std::filesystem::directory_iterator(shipped, missing_folder)) {
        names.push_back(entry.path().stem());
        if (names.back() == lowercase(name)) {
            return entry.path();
        }
    }
    std::sort(names.begin(), names.end());
    throw BadInput(
        {}, fmt::format("there is no panel profile {}; {}", quote(name), suggest(name, names)));
}

Profile load_profile(const std::filesystem::path& file) {
    const Document document = load_document(file);
    const Node& root = *document.root;
    Report report;
    report.errors = document.problems;

    const Node* const stated = root.find("version");
    int version = stated == nullptr ? 1 : integer(1, 2).read(*stated, report);
    if (version == 1 && root.find("driver") != nullptr) {
        throw BadInput(location_of(root, "driver"),
                       "a profile that names a driver needs 'version: 2'");
    }

    Profile profile;
    const auto read = version == 1 ? read_display_profile : read_card_profile;
    read(root, keys_of_both_versions(profile, version), profile, report);
    report.throw_errors();

    profile.description.name = fmt::format("virtual panel '{}'", file.stem().string());
    profile.description.in_control = profile.fault != Fault::held;
    return profile;
}

}  // namespace vitrine::scanout
