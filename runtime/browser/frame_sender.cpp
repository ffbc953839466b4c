#include "runtime/browser/frame_sender.h"

#include <cstring>

namespace vitrine::browser {

FrameSender::FrameSender(const SignLink& sign, const web::SharedPicture& picture,
                         std::function<void()> request_frame)
    : sign_(sign),
      picture_(picture),
      tiles_(web::tiles_of(picture.size())),
      changed_(tiles_.size(), 1),
      next_frame_([this, request_frame = std::move(request_frame)] {
          if (!is_sign_reading_ && std::exchange(is_window_waiting_, false)) {
              last_request_ = monotonic_now();
              request_frame();
          }
      }) {}

// The first frames may still have the window's default size.
void FrameSender::take(const FramePixels& frame) {
    is_window_waiting_ = true;
    if (frame.size == picture_.size() && frame.stride >= frame.size.width * sizeof(uint32_t)) {
        for (size_t index = 0; index < tiles_.size(); ++index) {
            if (copy_tile(frame, tiles_[index])) {
                changed_[index] = 1;
                last_change_ = monotonic_now();
            }
        }
    }
    proceed();
}

void FrameSender::on_sign_ready() {
    is_sign_reading_ = false;
    proceed();
}

void FrameSender::release() {
    is_withheld_ = false;
    proceed();
}

bool FrameSender::copy_tile(const FramePixels& frame, const Rect& tile) {
    const size_t bytes = tile.width * sizeof(uint32_t);
    bool differs = false;
    for (int y = tile.y; y < tile.bottom(); ++y) {
        const uint8_t* const from = frame.bytes + y * frame.stride + tile.x * sizeof(uint32_t);
        uint32_t* const to = picture_.row(y) + tile.x;
        differs = differs || std::memcmp(to, from, bytes) != 0;
        if (differs) {
            std::memcpy(to, from, bytes);
        }
    }
    return differs;
}

void FrameSender::proceed() {
    if (!is_sign_reading_ && !is_withheld_ && changed_.find(char{1}) != std::string::npos) {
        sign_.send(web::Packet::Type::frame,
                   std::exchange(changed_, std::string(tiles_.size(), 0)));
        is_sign_reading_ = true;
    }

    // Nobody sees the frames that are withheld, so they may be few.
    if (!is_sign_reading_ && is_window_waiting_) {
        const std::chrono::milliseconds shortest_gap(is_withheld_ ? 50 : 16);
        next_frame_.start(std::chrono::ceil<std::chrono::milliseconds>(
            last_request_ + shortest_gap - monotonic_now()));
    }
}

}  // namespace vitrine::browser
