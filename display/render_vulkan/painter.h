#pragma once

#include "display/render_vulkan/textures.h"
#include "display/render_vulkan/video_textures.h"
#include "display/screen/composition.h"

namespace vitrine::vulkan {

// An image to paint into.
struct Target {
    Target(const Gpu& gpu, Pipelines& pipelines, VkImage of_image, VkFormat of_format,
           Extent of_size, VkImageLayout layout_at_rest);

    // Brings it from rest into `layout`.
    void take_up(VkCommandBuffer commands, VkImageLayout layout);

    VkImage image;
    VkFormat format;
    Extent size;
    VkImageLayout rest_layout;  // between frames
    bool painted = false;       // else its layout is undefined
    bool takes_copies = false;  // from a layer's own image
    ImageView view;
    Framebuffer framebuffer;
};

// A rectangle that one device of a group renders and presents.
struct DeviceArea {
    uint32_t device = 0;
    Rect rect;

    bool operator==(const DeviceArea&) const = default;
};

struct PaintJob {
    Target* target;
    Region region;  // nothing outside it is touched
    std::span<const ComposedLayer> parts;
    std::span<const DeviceArea> areas;  // empty unless several devices share the image
};

// Paints ImGui draw lists, scissored to what each image is missing. A layer that is scaled or
// translucent goes by way of an image of its own, which is also kept up to date by damage alone.
class Painter {
public:
    Painter(const Gpu& gpu, Pipelines& pipelines);

    // Tells of each frame's layers, whether or not a job follows.
    void note_changes(std::span<const LayerFrame> layers);

    // Submits the jobs, and returns how many pixels they paint.
    int64_t paint(std::span<const PaintJob> jobs, std::span<const LayerFrame> layers,
                  std::span<const VkSemaphore> signals);

    void wait() { submission_.wait(); }

    // Frees the staging memory of a large upload now: a still sign has no next frame to do it.
    void trim();

private:
    struct Draw {
        Shader shader = Shader::bitmap;
        VkDescriptorSet texture = VK_NULL_HANDLE;
        PushConstants constants;
        Rect scissor;
        uint32_t first_index;
        uint32_t index_count;
        int32_t first_vertex;
        const ImageBuffer* frame = nullptr;  // if `texture` is a video's
    };

    // From a layer's own image, with no shader.
    struct Copy {
        const Target* source;
        std::vector<VkImageCopy> rects;
    };

    struct Pass {
        Target* target;
        Region region;
        std::optional<DeviceArea> area;
        ImU32 ground = 0;  // what the region is cleared to
        std::vector<Draw> draws;
        std::optional<Copy> copy;  // that fills the region, in place of draws
    };

    struct LayerImage {
        Texture texture;
        Target target;
        Region stale;
    };

    void add_pass(Target& target, const Region& region, std::optional<DeviceArea> area,
                  std::span<const ComposedLayer> parts, std::span<const LayerFrame> layers);
    [[nodiscard]] Region add_copies(const PaintJob& job, std::span<const LayerFrame> layers);
    void add_drawing(Pass& pass, const Drawing& drawing, const ComposedLayer& part);
    void add_layer_image(Pass& pass, const LayerFrame& layer, const ComposedLayer& part);
    void update_layer_image(const LayerFrame& layer, const ComposedLayer& part,
                            std::span<const LayerFrame> layers);
    void bind_geometry(VkCommandBuffer commands);
    void record(VkCommandBuffer commands, const Pass& pass);
    static void record_copy(VkCommandBuffer commands, Target& target, const Copy& copy);
    void bind(VkCommandBuffer commands, const Draw& draw) const;
    void begin_pass(VkCommandBuffer commands, const Pass& pass);

    const Gpu& gpu_;
    Pipelines& pipelines_;
    TextureCache textures_;
    VideoTextures videos_;
    std::map<uint64_t, LayerImage> layer_images_;  // by layer id

    // The frame being built.
    std::vector<Pass> passes_;
    std::vector<ImDrawVert> vertices_;
    std::vector<ImDrawIdx> indices_;
    HostBuffer geometry_;

    Submission submission_;  // last, so that its destructor waits before the rest goes
};

}  // namespace vitrine::vulkan
