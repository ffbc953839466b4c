#include "ui/paint/imgui_scope.h"

namespace vitrine::ui {

ImGuiScope::ImGuiScope(float font_size) : context_(ImGui::CreateContext()) {
    ImGui::SetCurrentContext(context_);
    io_ = &ImGui::GetIO();
    io_->IniFilename = nullptr;

    ImFontConfig font;
    font.SizePixels = font_size;
    font.OversampleH = 1;
    font.PixelSnapH = true;
    io_->Fonts->AddFontDefault(&font);
    io_->Fonts->Build();
    ImGui::SetCurrentContext(nullptr);
}

ImGuiScope::~ImGuiScope() {
    ImGui::DestroyContext(context_);
}

const ImDrawData& ImGuiScope::frame(Extent screen, const std::function<void()>& submit) {
    ImGui::SetCurrentContext(context_);
    io_->DisplaySize = {static_cast<float>(screen.width), static_cast<float>(screen.height)};
    ImGui::NewFrame();
    submit();
    ImGui::Render();
    const ImDrawData& drawn = *ImGui::GetDrawData();
    ImGui::SetCurrentContext(nullptr);
    return drawn;
}

Bitmap ImGuiScope::font_atlas() const {
    unsigned char* coverage = nullptr;
    Bitmap atlas;
    io_->Fonts->GetTexDataAsAlpha8(&coverage, &atlas.size.width, &atlas.size.height);
    for (const unsigned char alpha : std::span(coverage, atlas.size.area())) {
        atlas.pixels.push_back(alpha * 0x01010101U);
    }
    return atlas;
}

}  // namespace vitrine::ui
