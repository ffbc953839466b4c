#include "display/scanout/panel/profile.h"

#include <drm_fourcc.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/strings.h"
#include "base/yaml/document.h"
#include "base/yaml/value_types.h"

namespace vitrine::scanout {
namespace {

using namespace yaml;

constexpr int most_planes = 64;
constexpr size_t most_connectors = 16;

// A run of identical planes.
struct PlaneEntry {
    Plane plane;
    int count = 1;
    std::vector<uint32_t> formats{DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565};
    std::optional<std::vector<std::string>> connectors;
};

Keys connector_keys(Connector& connector) {
    connector.connected = true;
    return {
        key("name", connector.name, text(), "Such as HDMI-A-1").required(),
        key("modes", connector.modes, list_of(video_mode()), "The preferred one first").required(),
        key("connected", connector.connected, boolean(), "Whether a screen is plugged in"),
        key("edid", connector.has_preferred_mode, boolean(), "Whether the screen names its mode"),
        key("link_broken", connector.link_broken, boolean(), "As when DisplayPort training fails"),
        key("size_mm", connector.size_mm, extent(), "Of the picture"),
        key("orientation", connector.orientation, rotation(), "The turn that the panel needs"),
        key("self_refresh", connector.keeps_picture, boolean(), "Whether it keeps its picture"),
        key("levels", connector.levels,
            choice<ColourLevels>({{"full", {}},
                                  {"rgb565", rgb565_levels},
                                  {"grey16", grey_levels(16)},
                                  {"grey4", grey_levels(4)},
                                  {"mono", grey_levels(2)}}),
            "The colours that the panel can show"),
        key("present_rectangles", connector.present_rectangles, list_of(rectangle()),
            "The parts that this GPU presents"),
    };
}

Keys plane_keys(PlaneEntry& entry) {
    const auto format = choice<uint32_t>({{"xrgb8888", DRM_FORMAT_XRGB8888},
                                          {"argb8888", DRM_FORMAT_ARGB8888},
                                          {"rgb565", DRM_FORMAT_RGB565}});
    Plane& plane = entry.plane;
    return {
        key("count", entry.count, integer(1, most_planes), "How many such planes there are"),
        key("connectors", entry.connectors, list_of(text()), "That it can reach"),
        key("formats", entry.formats, list_of(format), "That it can show"),
        key("position", plane.can_position, boolean(), "dst may be less than the screen"),
        key("crop", plane.can_crop, boolean(), "src may be less than the image"),
        key("upscale", plane.max_upscale, number(1, 1000), "The largest factor"),
        key("downscale", plane.max_downscale, number(1, 1000), "The largest factor"),
        key("min_size", plane.min_size, extent(), "Of src and dst"),
        key("rotations", plane.rotations, list_of(rotation()), "That it can apply"),
        key("premultiplied_alpha", plane.premultiplied_alpha, boolean(), "Blends such pixels"),
        key("coverage_alpha", plane.coverage_alpha, boolean(), "Blends such pixels"),
        key("plane_alpha", plane.plane_alpha, boolean(), "Blends by one value"),
    };
}

void complete_connector(Connector& connector, const FileLocation& location, Report& report) {
    for (Mode& mode : connector.modes) {
        mode.refresh_mhz = mode.refresh_mhz > 0 ? mode.refresh_mhz : 60'000;
    }
    int64_t area = 0;
    for (const Rect& rect : connector.present_rectangles) {
        area += rect.extent().area();
    }
    if (Region(connector.present_rectangles).area() != area) {
        report.error(location, "present_rectangles must not overlap");
    }
    const auto is_allowed = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '-';
    };
    if (connector.name.empty() ||
        !std::all_of(connector.name.begin(), connector.name.end(), is_allowed)) {
        report.error(location,
                     "a connector's name is letters, digits and hyphens, such as HDMI-A-1");
    }
}

Plane complete_plane(const PlaneEntry& entry, const std::vector<std::string>& connector_names,
                     const FileLocation& location, Report& report) {
    Plane plane = entry.plane;
    for (const uint32_t format : entry.formats) {
        plane.formats[format] = {DRM_FORMAT_MOD_LINEAR};
    }
    if (!plane.formats.contains(DRM_FORMAT_ARGB8888) &&
        (plane.premultiplied_alpha || plane.coverage_alpha)) {
        report.error(location, "a plane that blends pixels needs the format argb8888");
    }
    for (const std::string& name : entry.connectors.value_or(connector_names)) {
        const auto found = std::find(connector_names.begin(), connector_names.end(), name);
        if (found == connector_names.end()) {
            report.error(location, fmt::format("there is no connector {}; {}", quote(name),
                                               suggest(name, connector_names)));
        }
        plane.connectors.push_back(found - connector_names.begin());
    }
    return plane;
}

}  // namespace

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

    Profile profile;
    DeviceInfo& description = profile.description;
    description.max_buffer_size = {8192, 8192};
    std::vector<PlaneEntry> planes;
    int version = 1;
    double megapixel_rate = 0;
    const auto fault = choice<Fault>({{"none", Fault::none},
                                      {"held", Fault::held},
                                      {"commit_fails", Fault::commit_fails},
                                      {"flip_stalls", Fault::flip_stalls}});
    const Keys keys{
        key("version", version, integer(1, 1), "Of the file format"),
        key("connectors", description.connectors,
            list_of(record("connectors", "a connector", connector_keys)), "Its outputs")
            .required(),
        key("planes", planes, list_of(record("planes", "a plane", plane_keys)), "Bottom first")
            .required(),
        key("max_buffer_size", description.max_buffer_size, extent(), "Of a plane's image"),
        key("max_planes", profile.max_planes, integer(0, most_planes), "On at once"),
        key("max_scaled_planes", profile.max_scaled_planes, integer(0, most_planes), "At once"),
        key("scanout_memory_mib", profile.scanout_memory_mib, number(0, 65536),
            "How much memory all buffers may hold at once"),
        key("max_megapixels_per_second", megapixel_rate, number(0, 1e6),
            "How many pixels all planes may read each second"),
        key("shares_dma_buf", description.shares_dma_buf, boolean(),
            "Whether buffers can be exported"),
        key("uploads_on_flip", description.uploads_on_flip, boolean(), "As virtio-gpu does"),
        key("display_swapchain", description.display_swapchain, boolean(), "Whether offered"),
        key("fault", profile.fault, fault, "How it misbehaves"),
    };
    read_keys(root, keys, "a panel profile", report);
    if (description.connectors.size() > most_connectors || planes.size() > most_planes) {
        report.error(root.location, fmt::format("a profile has at most {} connectors and {} planes",
                                                most_connectors, most_planes));
    }
    report.throw_errors();

    std::vector<std::string> names;
    for (Connector& connector : description.connectors) {
        complete_connector(connector, root.find("connectors")->items[names.size()]->location,
                           report);
        names.push_back(connector.name);
    }
    for (size_t i = 0; i < planes.size(); ++i) {
        const FileLocation& location = root.find("planes")->items[i]->location;
        description.planes.insert(description.planes.end(), planes[i].count,
                                  complete_plane(planes[i], names, location, report));
    }
    report.throw_errors();

    description.name = fmt::format("virtual panel '{}'", file.stem().string());
    description.max_pixels_per_second = std::llround(megapixel_rate * 1e6);
    description.in_control = profile.fault != Fault::held;
    return profile;
}

}  // namespace vitrine::scanout
