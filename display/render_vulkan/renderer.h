#pragma once

#include <filesystem>

#include "display/screen/screen.h"

namespace vitrine::vulkan {

// Empty values leave the matter to the layer's own variables, and then to its defaults.
struct Options {
    std::filesystem::path layer_folder;  // that holds our layer's manifest
    bool use_layer = true;               // else the driver's own VK_KHR_display
    std::string device;
    std::string panel;
    std::string capture;
    std::string connector;     // prefer the card that has it
    std::string self_refresh;  // connectors that are to report persistentContent, or "all"
};

// Hands the options to the loader and the layer, which read the environment. Call it before any
// thread starts.
void export_options(const Options& options);

// Whether any Vulkan driver here has a GPU. It loads them all.
[[nodiscard]] bool has_hardware_driver();

// Throws RendererLost, or BadInput for settings that the layer rejects.
[[nodiscard]] std::unique_ptr<Renderer> open_renderer(const Options& options);

// Paints layers into a bitmap. It needs a Vulkan driver, but no display and no layer.
class Snapshots {
public:
    Snapshots();
    ~Snapshots();

    [[nodiscard]] int max_image_side() const;
    [[nodiscard]] Bitmap take(Extent size, std::span<const LayerFrame> layers) const;

private:
    struct Device;
    std::unique_ptr<Device> device_;
};

}  // namespace vitrine::vulkan
