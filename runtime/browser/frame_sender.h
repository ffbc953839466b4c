#pragma once

#include "base/timer_fd.h"
#include "runtime/browser/sign_link.h"
#include "runtime/browser/timer.h"
#include "runtime/browser/window.h"
#include "ui/web/protocol/shared_picture.h"

namespace vitrine::browser {

// Copies what changed in WebKit's frames to the shared picture, and tells the sign. WebKit gets to
// paint no faster than the sign takes its frames.
class FrameSender : NonCopyable {
public:
    FrameSender(const SignLink& sign, const web::SharedPicture& picture,
                std::function<void()> request_frame);

    void take(const FramePixels& frame);
    void on_sign_ready();

    // While frames are withheld, the sign keeps its last picture. They are withheld at first.
    void withhold() { is_withheld_ = true; }
    void release();

    // It is empty until there has been a frame.
    [[nodiscard]] std::optional<Instant> last_change() const { return last_change_; }

private:
    [[nodiscard]] bool copy_tile(const FramePixels& frame, const Rect& tile);
    void proceed();

    const SignLink& sign_;
    const web::SharedPicture& picture_;
    const std::vector<Rect> tiles_;
    std::string changed_;  // a byte for each tile
    Timer next_frame_;
    Instant last_request_;
    std::optional<Instant> last_change_;
    bool is_withheld_ = true;
    bool is_sign_reading_ = false;
    bool is_window_waiting_ = false;
};

}  // namespace vitrine::browser
