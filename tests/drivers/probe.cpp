// usage: driver_probe LAYER_FOLDER
//
// Shows a colour, a bitmap and video frames in dma-bufs, which take all three pipelines, in every
// mode of the display. It uses the real Vulkan renderer and layer, and prints a line of JSON for
// each mode.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <poll.h>
#include <sys/mman.h>

#include <cstring>

#include "base/log.h"
#include "base/owned.h"
#include "display/render_vulkan/renderer.h"

namespace vitrine::test {
namespace {

constexpr Rect bitmap_rect{0, 0, 64, 64};
constexpr Rect video_rect{64, 0, 200, 120};
constexpr int frames_in_each_mode = 4;

// An NV12 frame as a decoder leaves it, with padded rows. Its left half is red, and its right blue.
class DecodedFrame : NonCopyable {
public:
    DecodedFrame() {
        constexpr size_t luma_bytes = size_t{stride} * 128;
        bytes_.resize(luma_bytes * 2);
        for (int y = 0; y < video_rect.height; ++y) {
            for (int x = 0; x < video_rect.width; ++x) {
                const bool left = x < video_rect.width / 2;
                bytes_[y * stride + x] = left ? 63 : 32;
                bytes_[luma_bytes + size_t{stride} * (y / 2) + x] =
                    x % 2 == 0 ? (left ? 102 : 240) : (left ? 240 : 118);
            }
        }
        if (write(memory_.get(), bytes_.data(), bytes_.size()) != std::ssize(bytes_)) {
            throw std::runtime_error("cannot fill a memfd");
        }
        frame_ = {.size = video_rect.extent(),
                  .planes = {{{stride, memory_.get(), 0}, {stride, memory_.get(), luma_bytes}}},
                  .map = [this](size_t plane) {
                      ++cpu_reads;
                      return &bytes_[frame_.planes.at(plane).offset];
                  }};
    }

    [[nodiscard]] std::shared_ptr<const ImageBuffer> next() const {
        return std::make_shared<ImageBuffer>(frame_);
    }

    int cpu_reads = 0;

private:
    static constexpr int stride = 256;

    UniqueFd memory_{memfd_create("frame", MFD_CLOEXEC)};
    std::vector<uint8_t> bytes_;
    ImageBuffer frame_;
};

Drawing rectangle(const Rect& rect, ImU32 colour, const void* texture) {
    const auto corner = [](int x, int y) {
        return ImVec2(static_cast<float>(x), static_cast<float>(y));
    };
    const ImVec2 from = corner(rect.x, rect.y);
    const ImVec2 to = corner(rect.right(), rect.bottom());

    Drawing drawing{.list = std::make_unique<ImDrawList>(nullptr), .bounds = rect};
    ImDrawCmd command;
    command.ClipRect = {from.x, from.y, to.x, to.y};
    command.TextureId = const_cast<void*>(texture);
    drawing.list->CmdBuffer.push_back(command);
    drawing.list->PrimReserve(6, 4);
    drawing.list->PrimRectUV(from, to, {0, 0}, {1, 1}, colour);
    return drawing;
}

std::vector<Drawing> draw(Extent size, const DecodedFrame& video) {
    auto bitmap = std::make_shared<Bitmap>(Bitmap::transparent(bitmap_rect.extent()));
    std::fill(bitmap->pixels.begin(), bitmap->pixels.end(), 0xff00ff00);
    const std::shared_ptr<const ImageBuffer> frame = video.next();

    std::vector<Drawing> drawings;
    drawings.push_back(rectangle(whole(size), IM_COL32(255, 255, 0, 255), nullptr));
    drawings.emplace_back(rectangle(bitmap_rect, IM_COL32_WHITE, bitmap.get())).bitmaps = {bitmap};
    drawings.emplace_back(rectangle(video_rect, IM_COL32_WHITE, frame.get())).frame = frame;
    return drawings;
}

void show(Renderer& renderer, Screen& screen, const LayerFrame& layer) {
    constexpr int patience_ms = 60'000;
    while (screen.show({&layer, 1}).outcome == FrameResult::Outcome::busy) {
        pollfd events{.fd = renderer.event_fd(), .events = POLLIN};
        if (poll(&events, 1, patience_ms) != 1) {
            throw std::runtime_error("the screen stayed busy");
        }
        std::ignore = renderer.read_events();
    }
}

// Returns the colours of the background, the bitmap and the video's two halves. Reading a large
// virtual panel takes minutes under an emulator, so that gives none.
std::vector<uint32_t> colours_on(Screen& screen, const Mode& mode) {
    std::vector<uint32_t> colours;
    if (mode.size.fits_in({640, 480})) {
        const Bitmap shown = screen.read_pixels().value();
        for (const Point at : {Point{300, 200}, Point{32, 32}, Point{100, 110}, Point{230, 110}}) {
            colours.push_back(shown.row(at.y)[at.x] & 0xffffff);
        }
    }
    return colours;
}

void probe_mode(Renderer& renderer, const ProbeResult& found, const Mode& mode) {
    const std::string& display = found.displays.at(0).name;
    DecodedFrame video;
    const std::unique_ptr<Screen> screen =
        renderer.open({.display = display, .mode = mode, .planes = renderer.planes(display, mode)});

    const Rect all = whole(mode.size);
    for (int frame = 0; frame < frames_in_each_mode; ++frame) {
        const std::vector<Drawing> drawings = draw(mode.size, video);
        show(renderer, *screen,
             {.id = 1,
              .name = "probe",
              .shape = {.size = mode.size, .src = all, .dst = all, .opaque = true, .changes = true},
              .drawings = drawings,
              .dirty = frame == 0 ? all : video_rect});
    }

    fmt::print(R"({{"gpu": "{}", "buffers": "{}", "alive": {}, "cpu_reads": {}, )"
               R"("widest_image": {}, "colours": [{}]}})"
               "\n",
               found.gpu, found.buffers, screen->is_alive(), video.cpu_reads,
               renderer.planes(display, mode).at(0).max_src.width,
               fmt::join(colours_on(*screen, mode), ", "));
}

}  // namespace
}  // namespace vitrine::test

int main(int argc, char** argv) {
    using namespace vitrine;
    try {
        const vulkan::Options options{.layer_folder = argc > 1 ? argv[1] : ""};
        vulkan::export_options(options);
        const std::unique_ptr<Renderer> renderer = vulkan::open_renderer(options);
        const ProbeResult found = renderer->probe();
        for (const Mode& mode : found.displays.at(0).modes) {
            test::probe_mode(*renderer, found, mode);
        }
        return 0;
    } catch (const std::exception& error) {
        log_line(error.what());
        return 1;
    }
}
