#include "runtime/modules/video/dma_formats.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace vitrine::ui {
namespace {

struct DmaFormat {
    std::string_view name;  // as gst_video_dma_drm_fourcc_to_string writes it
    PixelLayout layout;

    // In bytes and rows. Tiles lie in rows, and so do the bytes of each. A height of 0 is that of
    // the modifier's parameter.
    Extent tile;
};

constexpr std::array<DmaFormat, 5> formats{{
    {"NV12", {fourcc_nv12}, {}},
    {"YU12", {fourcc_yuv420}, {}},
    {"NV12:0x0700000000000004", {fourcc_nv12, modifier_sand128}, {128, 0}},
    {"NV12:0x0900000000000001", {fourcc_nv12, modifier_allwinner_tiled}, {32, 32}},

    // Each of its tiles of 128x32 is made of eight such columns.
    {"NV12:0x0100000000000002", {fourcc_nv12, modifier_intel_y_tiled}, {16, 32}},
}};

OwnedCaps caps_of_formats(bool tiled) {
    std::string names;
    for (const DmaFormat& format : formats) {
        if ((format.layout.modifier != modifier_linear) == tiled) {
            names += (names.empty() ? "\"" : ", \"") + std::string(format.name) + '"';
        }
    }
    return OwnedCaps(gst_caps_from_string(
        ("video/x-raw(memory:DMABuf), format=DMA_DRM, drm-format=(string){" + names + '}')
            .c_str()));
}

Extent tile_of(const PixelLayout& layout) {
    const Extent tile = std::ranges::find(formats, layout.kind(), &DmaFormat::layout)->tile;
    return {tile.width, tile.height > 0 ? tile.height : sand_column_height(layout.modifier)};
}

// GStreamer puts the height of a column in the stride, and DRM puts it in the modifier. Each column
// holds its luma and then its chroma.
void describe_columns(ImageBuffer& frame, const GstVideoMeta& meta) {
    constexpr int width = 128;
    constexpr int most_rows = 0xffff;
    const int64_t rows = meta.stride[0];
    const auto above_chroma = static_cast<int64_t>(meta.offset[1] - meta.offset[0]) / width;
    if (rows > most_rows || above_chroma < frame.size.height ||
        above_chroma + frame.size_of(1).height > rows) {
        throw std::runtime_error("its columns of pixels are in an unknown layout");
    }
    frame.format.layout.modifier = sand128_with_column_height(static_cast<int>(rows));
    frame.planes[0].stride = frame.planes[1].stride = GST_ROUND_UP_N(frame.size.width, width);
}

}  // namespace

OwnedCaps linear_dma_caps() {
    return caps_of_formats(false);
}

OwnedCaps tiled_dma_caps() {
    return caps_of_formats(true);
}

std::optional<PixelLayout> dma_layout_of(const GstCaps* caps) {
    const char* const name =
        gst_structure_get_string(gst_caps_get_structure(caps, 0), "drm-format");
    const auto* const found =
        std::ranges::find(formats, std::string_view(name != nullptr ? name : ""), &DmaFormat::name);
    return found != formats.end() ? std::optional(found->layout) : std::nullopt;
}

std::optional<GstVideoInfo> video_info_of(const GstCaps* caps) {
    OwnedCaps plain;
    if (const std::optional<PixelLayout> layout = dma_layout_of(caps)) {
        plain.reset(gst_caps_copy(caps));
        gst_caps_set_simple(plain.get(), "format", G_TYPE_STRING,
                            layout->fourcc == fourcc_nv12 ? "NV12" : "I420", nullptr);
    }
    GstVideoInfo info;
    if (gst_video_info_from_caps(&info, plain ? plain.get() : caps) == FALSE) {
        return std::nullopt;
    }

    // If a clip states its range but no matrix, GStreamer replaces both with its defaults.
    GstVideoColorimetry stated{};
    const char* const text =
        gst_structure_get_string(gst_caps_get_structure(caps, 0), "colorimetry");
    if (text != nullptr && gst_video_colorimetry_from_string(&stated, text) != FALSE &&
        stated.range != GST_VIDEO_COLOR_RANGE_UNKNOWN) {
        info.colorimetry.range = stated.range;
    }
    return info;
}

void describe_tiles(ImageBuffer& frame, const GstVideoMeta& meta) {
    if (frame.format.layout.modifier == modifier_sand128) {
        describe_columns(frame, meta);
        return;
    }
    // Where GStreamer has a name of its own for the layout, its strides count tiles.
    const bool in_tiles = GST_VIDEO_FORMAT_INFO_IS_TILED(gst_video_format_get_info(meta.format));
    const int tile_width = tile_of(frame.format.layout).width;
    for (size_t plane = 0; plane < frame.plane_count(); ++plane) {
        int& stride = frame.planes[plane].stride;
        stride = in_tiles ? GST_VIDEO_TILE_X_TILES(stride) * tile_width : stride;
        if (stride < frame.size.width || stride % tile_width != 0) {
            throw std::runtime_error("its tiles of pixels are in an unknown layout");
        }
    }
}

std::vector<uint8_t> untile(const ImageBuffer& frame, size_t plane,
                            std::span<const uint8_t> tiles) {
    const Extent tile = tile_of(frame.format.layout);
    const size_t width = tile.width;
    const size_t height = tile.height;
    const size_t stride = frame.planes[plane].stride;
    const size_t rows = frame.size_of(plane).height;
    const auto start_of = [&](size_t x, size_t y) {
        return y / height * height * stride + x * height + y % height * width;
    };
    if (start_of(stride - width, rows - 1) + width > tiles.size()) {
        return {};
    }
    std::vector<uint8_t> linear(stride * rows);
    for (size_t y = 0; y < rows; ++y) {
        const uint8_t* from = &tiles[start_of(0, y)];
        for (size_t x = 0; x < stride; x += width) {
            std::memcpy(&linear[y * stride + x], from + x * height, width);
        }
    }
    return linear;
}

}  // namespace vitrine::ui
