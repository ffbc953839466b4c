#include "display/scanout/panel/panel.h"

#include <fcntl.h>
#include <sys/inotify.h>
#include <sys/mman.h>

#include <algorithm>
#include <system_error>

#include "base/log.h"
#include "base/png_writer.h"
#include "base/problem.h"
#include "display/scanout/panel/compose.h"
#include "display/scanout/panel/virtual_hardware.h"
#include "display/scanout/panel/yuv_reader.h"
#include "display/scanout/soft_vblank.h"

namespace vitrine::scanout {
namespace {

// Captures wait for a pause this long, so that writing them never delays an animation.
constexpr std::chrono::milliseconds quiet_before_capture{150};

// A file of whole pages, which stands in for a dma-buf.
UniqueFd make_memory_file(size_t size) {
    const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
    UniqueFd file(memfd_create("vitrine-panel", MFD_CLOEXEC));
    if (!file || ftruncate(file.get(), static_cast<off_t>((size + page - 1) / page * page)) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot allocate a buffer");
    }
    return file;
}

class PanelBuffer : public Buffer {
public:
    PanelBuffer(const BufferRequest& request, uint32_t pitch, bool shareable)
        : Buffer(BufferLayout::linear(request, pitch)) {
        const size_t size = size_t{pitch} * request.padded_size().height;
        file_ = shareable ? make_memory_file(size) : UniqueFd();
        memory_ = Mapping(file_.get(), 0, size);

        // A real controller's memory is there from the start, and costs no fault for each page.
        madvise(memory_.bytes().data(), memory_.bytes().size(), MADV_HUGEPAGE);
    }

    [[nodiscard]] std::span<std::byte> bytes() const override { return memory_.bytes(); }

    [[nodiscard]] UniqueFd export_dma_buf() const override {
        return file_ ? UniqueFd(fcntl(file_.get(), F_DUPFD_CLOEXEC, 0)) : UniqueFd();
    }

private:
    UniqueFd file_;
    Mapping memory_;
};

// The panel reads a producer's memory through its descriptor, which must hold all of the picture.
class ImportedPanelBuffer : public Buffer {
public:
    explicit ImportedPanelBuffer(std::shared_ptr<const ImageBuffer> image)
        : Buffer(BufferLayout::of(*image)), image_(std::move(image)) {
        const int file = image_->planes[0].dma_buf;
        const off_t size = lseek(file, 0, SEEK_END);
        for (size_t index = 0; index < image_->plane_count(); ++index) {
            const Extent samples = image_->size_of(index);
            const std::optional<size_t> last =
                locate_byte(layout(), index, samples.width * image_->bytes_per_sample(index) - 1,
                            samples.height - 1);
            if (image_->planes[index].dma_buf != file || !last ||
                static_cast<off_t>(*last) >= size) {
                throw std::system_error(EINVAL, std::generic_category(),
                                        "cannot import a decoder's buffer");
            }
        }
        memory_ = Mapping(file, 0, size);
    }

    [[nodiscard]] std::span<std::byte> bytes() const override { return memory_.bytes(); }
    [[nodiscard]] UniqueFd export_dma_buf() const override { return {}; }

private:
    std::shared_ptr<const ImageBuffer> image_;
    Mapping memory_;
};

struct PanelScreen {
    Mode mode;
    bool powered = false;
    bool flipping = false;
    bool uncaptured = false;
    std::map<uint32_t, PlaneCopy> planes;
};

class Panel : public Scanout, public HasCardModel {
public:
    Panel(std::filesystem::path file, std::filesystem::path capture, const std::string& connector)
        : file_(std::move(file)),
          capture_(std::move(capture)),
          hardware_(load_profile(file_), connector) {
        screens_.resize(hardware_.reported().connectors.size());
        watch_profile();
        for (const int member : {vblank_.fd(), profile_watch_.get(), capture_timer_.fd()}) {
            poll_set_.add(member);
        }
    }

    ~Panel() override { write_captures(); }

    DeviceInfo probe() override {
        reload_profile();
        return hardware_.reported();
    }

    std::shared_ptr<Buffer> allocate(const BufferRequest& request) override {
        if (!hardware_.takes_buffer(request.size)) {
            throw std::system_error(EINVAL, std::generic_category(), "cannot make a framebuffer");
        }

        // Rows are padded as on real controllers, so that a client that takes width for pitch
        // shows.
        constexpr uint32_t alignment = 64;
        const uint32_t row = request.padded_size().width * bytes_per_pixel(request.format);
        auto buffer =
            std::make_shared<PanelBuffer>(request, (row + alignment - 1) / alignment * alignment,
                                          hardware_.reported().shares_dma_buf);
        check_memory(buffer->bytes().size());
        buffers_.push_back(buffer);
        return buffer;
    }

    std::shared_ptr<Buffer> import(std::shared_ptr<const ImageBuffer> image) override {
        return std::make_shared<ImportedPanelBuffer>(std::move(image));
    }

    std::optional<Refusal> test(const Frame& frame) override {
        for (const PlaneState& state : frame.planes) {
            for (const PanelScreen& other : screens_) {
                if (&other != &screens_.at(frame.connector) && other.planes.contains(state.plane)) {
                    return Refusal{Refusal::Cause::invalid, "a plane is on another screen"};
                }
            }
        }
        return hardware_.judge(frame);
    }

    std::optional<Refusal> commit(const Frame& frame) override {
        PanelScreen& screen = screens_.at(frame.connector);
        if (frame.planes.empty()) {
            write_captures();
            screen = {};
            vblank_.cancel_flip(frame.connector);
            return std::nullopt;
        }
        if (screen.flipping) {
            return Refusal{Refusal::Cause::busy, "the last flip has not completed"};
        }
        if (hardware_.profile().fault == Fault::commit_fails) {
            return Refusal{Refusal::Cause::failed, "the profile makes commits fail"};
        }
        if (std::optional<Refusal> refusal = test(frame)) {
            return refusal;
        }

        screen.flipping = true;
        if (hardware_.profile().fault != Fault::flip_stalls) {
            show(screen, frame);
            vblank_.deliver_at_next_refresh({Event::Type::flipped, frame.connector}, frame.mode);
        }
        return std::nullopt;
    }

    void request_vblank(uint32_t connector) override {
        vblank_.deliver_at_next_refresh({Event::Type::vblank, connector},
                                        screens_.at(connector).mode);
    }

    [[nodiscard]] int fd() const override { return poll_set_.fd(); }

    const std::vector<Event>& read_events() override {
        std::vector<Event>& events = vblank_.take_due();
        for (const Event& event : events) {
            if (event.type == Event::Type::flipped) {
                screens_[event.connector].flipping = false;
            }
        }
        if (drain(profile_watch_.get())) {
            events.push_back({Event::Type::changed});
        }
        if (!capture_.empty() && drain(capture_timer_.fd())) {
            write_captures();
        }
        return events;
    }

    std::optional<Screenshot> read_pixels(uint32_t connector) override {
        const PanelScreen& screen = screens_.at(connector);
        if (screen.planes.empty()) {
            return std::nullopt;
        }
        Screenshot shot{screen.mode.size, std::vector(screen.mode.size.area(), 0xff000000)};
        for (const bool beneath : {true, false}) {
            for (const auto& [index, plane] : screen.planes) {
                if (screen.powered && hardware_.reported().planes[index].is_underlay == beneath) {
                    plane.compose_onto(shot);
                }
            }
        }
        reduce_to_levels(shot, hardware_.reported().connectors[connector].levels);
        return shot;
    }

    [[nodiscard]] const CardModel* card_model() const override { return hardware_.card_model(); }

private:
    void check_memory(size_t wanted) {
        std::erase_if(buffers_, [](const auto& buffer) { return buffer.expired(); });
        uint64_t total = wanted;
        for (const std::weak_ptr<Buffer>& entry : buffers_) {
            if (const std::shared_ptr<Buffer> buffer = entry.lock()) {
                total += buffer->bytes().size();
            }
        }
        constexpr double mib = 1 << 20;
        const std::optional<double>& limit = hardware_.profile().limits.scanout_memory_mib;
        if (limit && static_cast<double>(total) > *limit * mib) {
            throw std::system_error(ENOMEM, std::generic_category(), "cannot allocate a buffer");
        }
    }

    void show(PanelScreen& screen, const Frame& frame) {
        screen.mode = frame.mode;
        screen.powered = frame.powered;
        std::erase_if(screen.planes, [&](const auto& entry) { return !frame.find(entry.first); });
        for (const PlaneState& state : frame.planes) {
            screen.planes[state.plane].take(state);
        }
        if (!capture_.empty()) {
            screen.uncaptured = true;
            capture_timer_.set((monotonic_now() + quiet_before_capture).time_since_epoch());
        }
    }

    // The watch is on the file, not its folder, where other files' writes would wake us. An editor
    // that renames a new file over it ends the watch, so it is set again at each reload.
    void watch_profile() {
        inotify_add_watch(profile_watch_.get(), file_.c_str(),
                          IN_CLOSE_WRITE | IN_ATTRIB | IN_MOVE_SELF | IN_DELETE_SELF);
    }

    void reload_profile() {
        watch_profile();
        try {
            if (!hardware_.replace(load_profile(file_))) {
                throw BadInput(FileLocation::start_of(file_),
                               "connectors and planes cannot be added or removed while running");
            }
        } catch (const BadInput& bad) {
            log("the panel keeps its last good profile: {}", bad.what());
        }
    }

    void write_captures() {
        bool first = true;
        for (uint32_t connector = 0; connector < screens_.size(); ++connector) {
            if (std::exchange(screens_[connector].uncaptured, false)) {
                write_capture(connector, first);
            }
            first = first && screens_[connector].planes.empty();
        }
    }

    void write_capture(uint32_t connector, bool first) {
        try {
            const Screenshot shot = read_pixels(connector).value();
            if (first) {
                write_png(capture_ / "screen.png", shot.pixels, shot.size.width);
            }
            if (screens_.size() > 1) {
                const std::string& name = hardware_.reported().connectors[connector].name;
                write_png(capture_ / ("screen-" + name + ".png"), shot.pixels, shot.size.width);
            }
        } catch (const std::exception& error) {
            log("{}", error.what());
        }
    }

    std::filesystem::path file_;
    std::filesystem::path capture_;
    VirtualHardware hardware_;
    std::vector<PanelScreen> screens_;
    std::vector<std::weak_ptr<Buffer>> buffers_;
    SoftVblank vblank_;
    UniqueFd profile_watch_{inotify_init1(IN_CLOEXEC | IN_NONBLOCK)};
    TimerFd capture_timer_;
    PollSet poll_set_;
};

}  // namespace

std::unique_ptr<Scanout> open_panel(const std::filesystem::path& profile,
                                    const std::filesystem::path& capture,
                                    const std::string& connector) {
    return std::make_unique<Panel>(profile, capture, connector);
}

}  // namespace vitrine::scanout
