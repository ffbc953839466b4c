#pragma once

#include "display/scanout/commit/image_importer.h"
#include "display/vk_layer/plane_source.h"

namespace vitrine::layer {

// A VkDisplayBufferChainVITRINE points to this. It has no images: its ring only counts the presents
// that are on screen or on their way there. Call its methods without the engine's lock.
class BufferChain : public PlaneSource {
public:
    explicit BufferChain(const Surface& surface);
    ~BufferChain() override;

    [[nodiscard]] VkResult acquire();

    // Without an image, it shows the last one again.
    [[nodiscard]] VkResult present(const std::shared_ptr<const ImageBuffer>& image,
                                   scanout::Placement placement, bool persistent);

private:
    scanout::ImageImporter importer_;
    std::optional<uint32_t> acquired_;
    std::shared_ptr<scanout::Buffer> last_buffer_;
    YuvColours last_colours_;
};

}  // namespace vitrine::layer
