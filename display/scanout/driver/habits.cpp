#include "display/scanout/driver/habits.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace vitrine::scanout {
namespace {

struct HabitsEntry {
    std::string_view driver;
    DriverHabits habits;

    // Tells apart the generations of hardware that share a driver. Null matches them all.
    bool (*applies)(const CardFacts&) = nullptr;
};

// vc4/vc4_kms.c allows 2048 pixels up to the Pi 3 and 7680 on the Pi 4.
bool is_pi_4(const CardFacts& card) {
    return card.max_buffer_size.width == 7680;
}

// rockchip_vop2_reg.c makes no cursor plane, unlike rockchip_vop_reg.c for the older chips.
bool is_vop2(const CardFacts& card) {
    return std::ranges::count(card.planes, PlaneType::cursor, &PlaneFacts::type) == 0;
}

Extent panel_size(const CardFacts& card) {
    const bool has_mode = !card.connectors.empty() && !card.connectors.front().modes.empty();
    return has_mode ? card.connectors.front().modes.front().size : Extent();
}

// ssd130x_variants in solomon/ssd130x.c has the sizes of the three families.
bool is_ssd133x(const CardFacts& card) {
    return panel_size(card) == Extent{96, 64};
}

bool is_ssd132x(const CardFacts& card) {
    return !panel_size(card).fits_in({132, 64});
}

// The first entry that matches counts. Paths are under drivers/gpu/drm in Linux 6.12.
constexpr std::array habits_table{
    // vc4_load_tracker_atomic_check in vc4/vc4_kms.c allows 1.5 GiB/s, and is off from the Pi 4 on.
    // The authors of pivid saw a Pi 4 underrun at twice that. A pixel is four bytes.
    HabitsEntry{"vc4",
                {.min_plane_size = {1, 1}, .max_pixels_per_second = (int64_t{3} << 30) / 4},
                is_pi_4},
    HabitsEntry{"vc4", {.min_plane_size = {1, 1}}},

    // vop2_plane_atomic_check in rockchip/rockchip_drm_vop2.c accepts a plane under 4x4 and hides
    // it. It accepts scaling by 8 everywhere, but rockchip_vop2_reg.c gives cluster windows 4.
    // vop2_plane_atomic_update sets a quarter turn only for an AFBC buffer.
    // vop2_setup_csc_mode takes every YUV buffer for BT.709 in limited range.
    HabitsEntry{"rockchip",
                {.min_plane_size = {4, 4},
                 .max_afbc_plane_scale = 4,
                 .turns_linear_buffers = false,
                 .fixed_yuv_colours = YuvColours{ColourEncoding::bt709, false}},
                is_vop2},
    HabitsEntry{
        "rockchip",
        {.min_plane_size = {4, 4}, .max_afbc_plane_scale = 4, .turns_linear_buffers = false}},

    // sun4i/sun8i_ui_layer.c leaves the layer's premultiply bits at 0, which means coverage.
    HabitsEntry{"sun4i-drm", {.default_blend = Blend::coverage}},

    // meson/meson_viu.c turns the primary plane into BT.709 in limited range, to be blended with
    // video as that comes. Nothing sets VPP_OSD1_ALPHA_PREMULT, so that blend is by coverage.
    // meson_overlay_setup_scaler_params in meson/meson_overlay.c swaps the two offsets of a crop.
    HabitsEntry{"meson",
                {.default_blend = Blend::coverage,
                 .fixed_yuv_colours = YuvColours{ColourEncoding::bt709, false},
                 .crops_on_underlay = false}},

    // tidss/tidss_kms.c reports its limit of 8x8 as the least size of a framebuffer.
    HabitsEntry{"tidss", {.min_plane_size = {1, 1}}},

    // amdgpu_dm_plane_helper_check_state in amd/display/amdgpu_dm/amdgpu_dm_plane.c.
    HabitsEntry{"amdgpu", {.min_plane_size = {24, 12}}},

    // icl_plane_min_width in i915/display/skl_universal_plane.c asks 10 pixels of RGB565, and
    // i915/display/skl_scaler.c 8x8 of a plane that scales. The xe driver shares that code.
    HabitsEntry{"i915", {.min_plane_size = {10, 8}}},
    HabitsEntry{"xe", {.min_plane_size = {10, 8}}},

    // vkms_plane_atomic_check in vkms/vkms_plane.c has no least size.
    HabitsEntry{"vkms", {.min_plane_size = {1, 1}}},

    // virtio/virtgpu_plane.c and vmwgfx/vmwgfx_kms.c ignore the damage when the buffer changes.
    // qxl and evdi also copy each new buffer to a screen that is elsewhere.
    HabitsEntry{"virtio_gpu", {.uploads_on_flip = true}},
    HabitsEntry{"vmwgfx", {.uploads_on_flip = true}},
    HabitsEntry{"qxl", {.uploads_on_flip = true}},
    HabitsEntry{"evdi", {.uploads_on_flip = true}},

    // These take XRGB8888 and drop what the panel cannot show: see repaper_fb_dirty in
    // tiny/repaper.c, st7586_xrgb8888_to_gray332 in tiny/st7586.c, and solomon/ssd130x.c.
    HabitsEntry{"repaper", {.levels = grey_levels(2)}},
    HabitsEntry{"st7586", {.levels = grey_levels(4)}},
    HabitsEntry{"ssd130x", {.levels = {8, 8, 4}}, is_ssd133x},
    HabitsEntry{"ssd130x", {.levels = grey_levels(16)}, is_ssd132x},
    HabitsEntry{"ssd130x", {.levels = grey_levels(2)}},
};

}  // namespace

DriverHabits habits_of(const CardFacts& card) {
    for (const HabitsEntry& entry : habits_table) {
        if (entry.driver == card.driver && (entry.applies == nullptr || entry.applies(card))) {
            return entry.habits;
        }
    }
    return {};
}

}  // namespace vitrine::scanout
