#include "display/scanout/kms/device.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "base/file.h"
#include "base/uevents.h"
#include "display/scanout/driver/card_model.h"
#include "display/scanout/kms/allocator.h"
#include "display/scanout/kms/atomic.h"
#include "display/scanout/soft_vblank.h"

namespace vitrine::scanout::kms {
namespace {

std::optional<Refusal> to_verdict(int error) {
    const std::string reason = "the kernel says: " + errno_text(error);
    switch (error) {
    case 0:
        return std::nullopt;
    case EINVAL:
    case ERANGE:
    case ENOSPC:
        return Refusal{Refusal::Cause::invalid, reason};
    case EBUSY:
        return Refusal{Refusal::Cause::busy, reason};
    case EACCES:
    case EPERM:
        return Refusal{Refusal::Cause::no_permission, "another program holds the display"};
    default:
        return Refusal{Refusal::Cause::failed, reason};
    }
}

// What we have put on one connector.
struct ActiveConnector {
    size_t crtc = 0;
    Frame current;
    Frame replaced;      // owns its buffers until they have left the screen
    uintptr_t flip = 0;  // the cookie of the flip event that we wait for
    bool has_vblank = false;
    double gamma_scale = 1;
};

struct SavedCrtc {
    Owned<drmModeCrtc, drmModeFreeCrtc> state;
    uint32_t connector = 0;
};

class Device : public Scanout, public HasCardModel {
public:
    Device(const std::string& path, const std::string& connector)
        : card_(std::make_shared<Card>(path)), model_(connector) {
        for (const int member : {card_->fd(), uevents_.fd(), soft_vblank_.fd()}) {
            poll_set_.add(member);
        }
    }

    // The kernel restores the console when the last file on the device closes. That may not be
    // ours, so the console's buffer is put back here.
    ~Device() override {
        for (auto& [index, saved] : saved_crtcs_) {
            if (saved.state && saved.state->mode_valid != 0) {
                drmModeSetCrtc(card_->fd(), saved.state->crtc_id, saved.state->buffer_id,
                               saved.state->x, saved.state->y, &saved.connector, 1,
                               &saved.state->mode);
            }
        }
    }

    DeviceInfo probe() override {
        const bool in_control = card_->claim_master();
        topology_.probe_connectors(*card_);
        model_.update(topology_.facts);
        if (in_control) {
            model_.probe_planes(
                [&](const BufferRequest& request) { return allocator_.allocate_dumb(request); },
                [&](const Frame& frame) { return !test(frame); });
        }
        DeviceInfo description = model_.describe();
        description.name = fmt::format("{} ({})", card_->path(), card_->driver());
        description.shares_dma_buf = card_->has_capability(DRM_CAP_PRIME);
        description.in_control = in_control;
        return description;
    }

    std::shared_ptr<Buffer> allocate(const BufferRequest& request) override {
        return allocator_.allocate(request);
    }

    std::shared_ptr<Buffer> import(std::shared_ptr<const ImageBuffer> image) override {
        return allocator_.import(std::move(image));
    }

    std::optional<Refusal> test(const Frame& frame) override {
        if (std::optional<Refusal> refusal = check_connector(frame)) {
            return refusal;
        }
        take_planes_from_other_crtcs(frame);
        const ConnectorChange transition(*card_, topology_, *model_.crtc_of(frame.connector),
                                         starting_frame(frame.connector), frame);
        return to_verdict(transition.submit(DRM_MODE_ATOMIC_TEST_ONLY));
    }

    std::optional<Refusal> commit(const Frame& frame) override {
        if (frame.planes.empty()) {
            release(frame);
            return std::nullopt;
        }
        if (std::optional<Refusal> refusal = check_connector(frame)) {
            return refusal;
        }
        const size_t crtc = *model_.crtc_of(frame.connector);
        save_crtc(crtc, topology_.connectors[frame.connector]);
        take_planes_from_other_crtcs(frame);

        // A modeset blocks, since it may involve other CRTCs. One that is off sends no events.
        ConnectorChange transition(*card_, topology_, crtc, starting_frame(frame.connector), frame);
        const double gamma_scale = gamma_scales_.try_emplace(frame.connector, 1).first->second;
        if (gamma_scale != outputs_[frame.connector].gamma_scale ||
            (gamma_scale != 1 && transition.is_modeset())) {
            transition.scale_gamma(gamma_scale);
        }
        const bool flips = !transition.is_modeset() && !transition.is_empty() && frame.powered;
        const uint32_t flags = flips ? DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT : 0;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel hands the number back untouched
        if (const int error = transition.submit(flags, reinterpret_cast<void*>(++last_cookie_))) {
            return to_verdict(error);
        }
        transition.flush_dirty_buffers();

        ActiveConnector& output = outputs_[frame.connector];
        output.crtc = crtc;
        output.gamma_scale = gamma_scale;
        if (transition.is_modeset()) {
            forget_other_users(crtc, frame.connector);
            uint64_t sequence = 0;
            output.has_vblank = drmCrtcGetSequence(card_->fd(), topology_.crtcs[output.crtc].id,
                                                   &sequence, nullptr) == 0;
        }
        if (!flips) {
            soft_vblank_.deliver_at_next_refresh({Event::Type::flipped, frame.connector},
                                                 frame.mode);
        }
        output.flip = flips ? last_cookie_ : 0;
        std::swap(output.replaced, output.current);
        output.current = frame;
        return std::nullopt;
    }

    bool set_gamma_scale(uint32_t connector, double scale) override {
        const auto crtc = model_.crtc_of(connector);
        const bool has_table = crtc && topology_.crtcs[*crtc].gamma_lut_size.value > 1;
        gamma_scales_[connector] = has_table ? scale : 1;
        return has_table;
    }

    void request_vblank(uint32_t connector) override {
        const ActiveConnector& output = outputs_[connector];
        if (!output.has_vblank ||
            drmCrtcQueueSequence(card_->fd(), topology_.crtcs[output.crtc].id,
                                 DRM_CRTC_SEQUENCE_RELATIVE, 1, nullptr, connector) != 0) {
            soft_vblank_.deliver_at_next_refresh({Event::Type::vblank, connector},
                                                 output.current.mode);
        }
    }

    [[nodiscard]] int fd() const override { return poll_set_.fd(); }

    const std::vector<Event>& read_events() override {
        std::vector<Event>& events = soft_vblank_.take_due();
        read_card_events(events);
        for (const Event& event : events) {
            if (event.type == Event::Type::flipped) {
                outputs_[event.connector].replaced.planes.clear();
            }
        }
        if (uevents_.drain()) {
            events.push_back({Event::Type::changed});
        }
        return events;
    }

    std::optional<Screenshot> read_pixels(uint32_t /*connector*/) override { return std::nullopt; }

    [[nodiscard]] const CardModel* card_model() const override { return &model_; }

private:
    [[nodiscard]] std::optional<Refusal> check_connector(const Frame& frame) const {
        const std::vector<Mode>& modes = topology_.connectors.at(frame.connector).modes;
        if (!model_.crtc_of(frame.connector) ||
            std::find(modes.begin(), modes.end(), frame.mode) == modes.end()) {
            return Refusal{Refusal::Cause::failed, "the connector no longer offers the mode"};
        }
        return std::nullopt;
    }

    // What the connector shows now, if that is on the CRTC that its next frame will use.
    const Frame& starting_frame(uint32_t connector) {
        static const Frame nothing;
        const ActiveConnector& output = outputs_[connector];
        return model_.crtc_of(connector) == output.crtc ? output.current : nothing;
    }

    // A connector that has lost its CRTC must not switch it off when it is released.
    void forget_other_users(size_t crtc, uint32_t new_user) {
        for (auto& [connector, output] : outputs_) {
            if (connector != new_user && output.crtc == crtc) {
                output.current.planes.clear();
            }
        }
    }

    // Even a test needs this, because the kernel judges a frame against what is on screen now.
    void take_planes_from_other_crtcs(const Frame& frame) {
        const uint32_t own_crtc = topology_.crtcs[*model_.crtc_of(frame.connector)].id;
        for (const PlaneState& state : frame.planes) {
            const bool is_ours =
                std::any_of(outputs_.begin(), outputs_.end(), [&](const auto& entry) {
                    const auto& [connector, output] = entry;
                    return output.current.find(state.plane) &&
                           model_.crtc_of(connector) == output.crtc;
                });
            const uint32_t plane = topology_.planes.at(state.plane).id;
            const uint32_t crtc = is_ours ? 0 : crtc_showing(*card_, plane);
            if (crtc != 0 && crtc != own_crtc) {
                save_lit_crtcs();
                take_plane_off(*card_, plane, crtc);
            }
        }
    }

    void save_lit_crtcs() {
        for (size_t index = 0; index < topology_.connectors.size(); ++index) {
            if (const std::optional<size_t> crtc = topology_.facts.connectors[index].current_crtc) {
                save_crtc(*crtc, topology_.connectors[index]);
            }
        }
    }

    void save_crtc(size_t crtc, const ConnectorObject& connector) {
        if (!saved_crtcs_.contains(crtc)) {
            SavedCrtc& saved = saved_crtcs_[crtc];
            saved.state.reset(drmModeGetCrtc(card_->fd(), topology_.crtcs[crtc].id));
            saved.connector = connector.id;
        }
    }

    // Should the kernel refuse, dropping the buffers still turns their planes off.
    void release(const Frame& frame) {
        const ActiveConnector output = std::exchange(outputs_[frame.connector], {});
        soft_vblank_.cancel_flip(frame.connector);
        if (!output.current.planes.empty()) {
            ConnectorChange transition(*card_, topology_, output.crtc, output.current, frame);
            if (output.gamma_scale != 1) {
                transition.scale_gamma(1);
            }
            std::ignore = transition.submit(0);
        }
    }

    // The kernel hands over whole events only. drmHandleEvent would give us no context pointer.
    void read_card_events(std::vector<Event>& events) {
        std::array<char, 1024> bytes{};
        const ssize_t size = read(card_->fd(), bytes.data(), bytes.size());
        drm_event header{};
        for (ssize_t offset = 0; offset < size; offset += header.length) {
            std::memcpy(&header, &bytes.at(offset), sizeof header);
            uint64_t cookie = 0;  // follows the header in both kinds of event
            std::memcpy(&cookie, &bytes.at(offset + sizeof header), sizeof cookie);

            if (header.type == DRM_EVENT_CRTC_SEQUENCE) {
                events.push_back({Event::Type::vblank, static_cast<uint32_t>(cookie)});
            } else if (header.type == DRM_EVENT_FLIP_COMPLETE) {
                complete_flip(cookie, events);
            }
        }
    }

    // Virtual and SPI displays answer at once, and would let a client spin.
    void complete_flip(uint64_t cookie, std::vector<Event>& events) {
        for (auto& [connector, output] : outputs_) {
            const Event flipped{Event::Type::flipped, connector};
            if (output.flip == cookie && output.has_vblank) {
                events.push_back(flipped);
            } else if (output.flip == cookie) {
                soft_vblank_.deliver_at_next_refresh(flipped, output.current.mode);
            }
        }
    }

    std::shared_ptr<const Card> card_;
    CardModel model_;
    Topology topology_{*card_};
    Allocator allocator_{card_};
    UeventMonitor uevents_{"drm"};
    SoftVblank soft_vblank_;
    PollSet poll_set_;
    std::map<uint32_t, ActiveConnector> outputs_;
    std::map<uint32_t, double> gamma_scales_;  // wanted, by connector
    std::map<size_t, SavedCrtc> saved_crtcs_;
    uintptr_t last_cookie_ = 0;
};

}  // namespace

std::unique_ptr<Scanout> open_device(const std::string& path, const std::string& connector) {
    return std::make_unique<Device>(path, connector);
}

}  // namespace vitrine::scanout::kms
