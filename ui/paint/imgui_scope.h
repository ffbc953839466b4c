#pragma once

#include <functional>

#include "base/owned.h"
#include "display/frame/layer_frame.h"

namespace vitrine::ui {

// A Dear ImGui context of one's own, which is current only inside `frame`.
class ImGuiScope : NonCopyable {
public:
    explicit ImGuiScope(float font_size = 13);
    ~ImGuiScope();

    // Runs one frame on a screen of this size. What it drew holds until the next.
    const ImDrawData& frame(Extent screen, const std::function<void()>& submit);

    [[nodiscard]] ImGuiIO& io() const { return *io_; }
    [[nodiscard]] Bitmap font_atlas() const;

private:
    ImGuiContext* context_;
    ImGuiIO* io_;
};

}  // namespace vitrine::ui
