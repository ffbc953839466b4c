#include "display/scanout/driver/card_model.h"

#include <algorithm>
#include <system_error>

#include "display/scanout/driver/habits.h"
#include "display/scanout/driver/modes.h"

namespace vitrine::scanout {
namespace {

bool shows_linear(const PlaneFacts& plane, uint32_t format) {
    const auto found = plane.formats.find(format);
    return found != plane.formats.end() &&
           std::count(found->second.begin(), found->second.end(), DRM_FORMAT_MOD_LINEAR) > 0;
}

bool shows_rgb(const PlaneFacts& plane) {
    return shows_linear(plane, DRM_FORMAT_XRGB8888) || shows_linear(plane, DRM_FORMAT_RGB565);
}

bool is_underlay(const CardFacts& card, const PlaneFacts& plane) {
    return plane.type == PlaneType::overlay && !shows_rgb(plane) &&
           shows_linear(plane, DRM_FORMAT_NV12) &&
           std::ranges::all_of(card.planes, [&](const PlaneFacts& other) {
               return !shows_rgb(other) || other.lowest_zpos > plane.lowest_zpos;
           });
}

bool reads_afbc(const PlaneFacts& plane) {
    return std::any_of(plane.formats.begin(), plane.formats.end(), [](const auto& entry) {
        return std::any_of(entry.second.begin(), entry.second.end(),
                           [](uint64_t modifier) { return fourcc_mod_is_vendor(modifier, ARM); });
    });
}

bool any_plane_has(const CardFacts& card, bool PlaneFacts::*property) {
    return std::any_of(card.planes.begin(), card.planes.end(),
                       [&](const PlaneFacts& plane) { return plane.*property; });
}

// Such a screen has its own memory, and the driver sends it pixels over a slow bus.
bool has_screen_on_bus(const CardFacts& card) {
    return std::any_of(card.connectors.begin(), card.connectors.end(), [](const auto& connector) {
        return connector.name.starts_with("SPI-") || connector.name.starts_with("USB-");
    });
}

// drm_mipi_dbi.c and gud/gud_drv.c also offer XRGB8888, but then convert every pixel that they
// send. panel-mipi-dbi states no preferred depth.
bool is_natively_rgb565(const CardFacts& card, const PlaneFacts& plane) {
    return shows_linear(plane, DRM_FORMAT_RGB565) &&
           (!shows_linear(plane, DRM_FORMAT_XRGB8888) ||
            (has_screen_on_bus(card) && card.preferred_depth <= 16));
}

std::vector<YuvColours> yuv_colours_of(const PlaneFacts& facts, const DriverHabits& habits) {
    std::vector<YuvColours> colours;
    for (const ColourEncoding encoding : facts.colour_encodings) {
        for (const ColourRange range : facts.colour_ranges) {
            colours.push_back({encoding, range == ColourRange::full});
        }
    }
    if (colours.empty() && habits.fixed_yuv_colours) {
        colours.push_back(*habits.fixed_yuv_colours);
    }
    return colours;
}

Plane describe_plane(const CardFacts& card, const PlaneFacts& facts,
                     const PlaneAbilities& abilities, const DriverHabits& habits) {
    const auto blends = [&](Blend blend) {
        const std::vector<Blend>& modes = facts.blend_modes;
        return facts.formats.contains(DRM_FORMAT_ARGB8888) &&
               (modes.empty() ? blend == habits.default_blend
                              : std::count(modes.begin(), modes.end(), blend) > 0);
    };
    const auto limit_scale = [&](double factor) {
        return reads_afbc(facts) ? std::min(factor, habits.max_afbc_plane_scale.value_or(factor))
                                 : factor;
    };
    Plane plane{
        .formats = facts.formats,
        .prefers_rgb565 = is_natively_rgb565(card, facts),
        .rotations = facts.rotations,
        .can_position = abilities.can_position,
        .can_crop = abilities.can_crop && (habits.crops_on_underlay || shows_rgb(facts)),
        .premultiplied_alpha = blends(Blend::premultiplied),
        .coverage_alpha = blends(Blend::coverage),
        .plane_alpha = facts.has_alpha,
        .max_upscale = limit_scale(abilities.max_upscale),
        .max_downscale = limit_scale(abilities.max_downscale),
        .yuv_colours = yuv_colours_of(facts, habits),
        .is_underlay = is_underlay(card, facts),
    };
    if (!habits.turns_linear_buffers) {
        std::erase(plane.rotations, Rotation::quarter);
        std::erase(plane.rotations, Rotation::three_quarters);
    }
    if (abilities != PlaneAbilities()) {
        plane.min_size = {std::max(habits.min_plane_size.width, card.min_buffer_size.width),
                          std::max(habits.min_plane_size.height, card.min_buffer_size.height)};
    }
    return plane;
}

// A connector that cannot detect a screen is offered only while there is a CRTC to spare for it.
Connector describe_connector(const ConnectorFacts& facts, bool has_crtc) {
    const bool detected = facts.status == ConnectorStatus::connected;
    Connector connector{
        .name = facts.name,
        .connected = detected || has_crtc,
        .detected = detected,
        .size_mm = facts.size_mm,
        .orientation = facts.orientation,
        .link_broken = facts.link_broken,
    };
    for (const size_t index : offered_modes(facts)) {
        connector.modes.push_back(to_mode(facts.modes[index]));
    }

    // A size shows that the EDID was read, even if the board cannot drive its preferred mode.
    connector.has_preferred_mode =
        facts.size_mm.area() > 0 ||
        std::any_of(facts.modes.begin(), facts.modes.end(),
                    [](const ModeFacts& mode) { return mode.preferred; });
    return connector;
}

// Null if there is no memory for it.
std::shared_ptr<Buffer> try_to_allocate(const CardModel::Allocate& allocate,
                                        const BufferRequest& request) {
    try {
        return allocate(request);
    } catch (const std::system_error&) {
        return nullptr;
    }
}

// A frame in which `plane` alone fills the screen. It has no planes if there is no memory for it.
Frame plain_frame(const DeviceInfo& device, uint32_t connector, uint32_t plane,
                  const CardModel::Allocate& allocate) {
    const Mode mode = device.connectors[connector].modes.front();
    Frame frame{.connector = connector, .mode = mode};
    if (auto buffer =
            try_to_allocate(allocate, {mode.size, device.planes[plane].opaque_format()})) {
        frame.planes.push_back({
            .plane = plane,
            .buffer = std::move(buffer),
            .placement = {whole(mode.size), whole(mode.size)},
        });
    }
    return frame;
}

}  // namespace

std::vector<size_t> usable_planes(const CardFacts& card) {
    std::vector<size_t> usable;
    for (size_t index = 0; index < card.planes.size(); ++index) {
        // The cluster windows of an RK3568, for one, take compressed buffers only.
        const PlaneFacts& plane = card.planes[index];
        if (plane.type != PlaneType::cursor && shows_rgb(plane)) {
            usable.push_back(index);
        }
    }

    // zpos may be absent, fixed or equal. The kernel breaks ties by the order of its list.
    std::stable_sort(usable.begin(), usable.end(), [&](size_t a, size_t b) {
        return std::pair(card.planes[a].type, card.planes[a].lowest_zpos) <
               std::pair(card.planes[b].type, card.planes[b].lowest_zpos);
    });
    for (size_t index = 0; index < card.planes.size() && !usable.empty(); ++index) {
        if (is_underlay(card, card.planes[index])) {
            usable.push_back(index);
        }
    }
    return usable;
}

void CardModel::update(CardFacts facts) {
    facts_ = std::move(facts);
    crtcs_ = assign_crtcs(facts_, crtcs_, named_);
}

std::optional<size_t> CardModel::crtc_of(size_t connector) const {
    return crtcs_.at(connector);
}

void CardModel::probe_planes(const Allocate& allocate, const FrameTest& accepts) {
    const DeviceInfo device = describe();
    const std::vector<size_t> usable = usable_planes(facts_);
    for (uint32_t connector = 0; connector < device.connectors.size(); ++connector) {
        std::optional<uint32_t> bottom;
        std::optional<Frame> base;
        for (uint32_t index = 0; index < device.planes.size(); ++index) {
            if (!device.planes[index].reaches(connector)) {
                continue;
            }
            bottom = bottom.value_or(index);
            if (abilities_.contains(usable[index])) {
                continue;
            }
            base = base ? base : plain_frame(device, connector, *bottom, allocate);
            if (base->planes.empty() || !accepts(*base)) {
                continue;
            }
            const BufferRequest video{
                .size = base->mode.size, .format = DRM_FORMAT_NV12, .cpu_only = true};
            if (const auto buffer = device.planes[index].is_underlay
                                        ? try_to_allocate(allocate, video)
                                        : base->planes.front().buffer) {
                abilities_[usable[index]] = probe_abilities(index, buffer, *base, accepts);
            }
        }
    }
}

DeviceInfo CardModel::describe() const {
    const DriverHabits habits = habits_of(facts_);
    const bool takes_clips = any_plane_has(facts_, &PlaneFacts::has_damage_clips);
    DeviceInfo device{
        .max_buffer_size = facts_.max_buffer_size,
        .max_pixels_per_second = habits.max_pixels_per_second,
        .takes_fences = any_plane_has(facts_, &PlaneFacts::has_in_fence),
        .uploads_on_flip = habits.uploads_on_flip || (!takes_clips && has_screen_on_bus(facts_)),
    };

    for (const size_t index : usable_planes(facts_)) {
        const PlaneFacts& facts = facts_.planes[index];
        const auto probed = abilities_.find(index);
        Plane& plane = device.planes.emplace_back(describe_plane(
            facts_, facts, probed == abilities_.end() ? PlaneAbilities() : probed->second, habits));
        for (uint32_t connector = 0; connector < crtcs_.size(); ++connector) {
            if (crtcs_[connector] && has_crtc(facts.possible_crtcs, *crtcs_[connector])) {
                plane.connectors.push_back(connector);
            }
        }
    }

    const bool is_rgb565 = !device.planes.empty() && device.planes.front().prefers_rgb565;
    for (size_t index = 0; index < facts_.connectors.size(); ++index) {
        Connector& connector = device.connectors.emplace_back(
            describe_connector(facts_.connectors[index], crtcs_[index].has_value()));
        connector.levels = is_rgb565 ? rgb565_levels : habits.levels;

        // The kernel does not say whether a panel refreshes itself. These are the kinds that can.
        connector.keeps_picture = takes_clips || device.uploads_on_flip ||
                                  connector.name.starts_with("eDP-") ||
                                  connector.name.starts_with("DSI-");
    }
    return device;
}

}  // namespace vitrine::scanout
