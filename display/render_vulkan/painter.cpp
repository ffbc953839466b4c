#include "display/render_vulkan/painter.h"

#include <algorithm>
#include <cstring>

#include "display/geometry/damage.h"
#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

PushConstants constants_for(Extent target, Point shift) {
    const float x = 2.F / static_cast<float>(target.width);
    const float y = 2.F / static_cast<float>(target.height);
    return {{x, y}, {static_cast<float>(shift.x) * x - 1, static_cast<float>(shift.y) * y - 1}};
}

std::shared_ptr<const Bitmap> bitmap_of(const Drawing& drawing, const ImDrawCmd& command) {
    for (const std::shared_ptr<const Bitmap>& bitmap : drawing.bitmaps) {
        if (texture_of(command) == bitmap.get()) {
            return bitmap;
        }
    }
    return nullptr;
}

}  // namespace

Target::Target(const Gpu& gpu, Pipelines& pipelines, VkImage of_image, VkFormat of_format,
               Extent of_size, VkImageLayout layout_at_rest)
    : image(of_image),
      format(of_format),
      size(of_size),
      rest_layout(layout_at_rest),
      view(make_view(gpu, image, format)),
      framebuffer(gpu.device, vkCreateFramebuffer,
                  {
                      .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                      .renderPass = pipelines.pass_for(format),
                      .attachmentCount = 1,
                      .pAttachments = &view.get(),
                      .width = to_vulkan(size).width,
                      .height = to_vulkan(size).height,
                      .layers = 1,
                  },
                  "vkCreateFramebuffer") {}

void Target::take_up(VkCommandBuffer commands, VkImageLayout layout) {
    change_layout(commands, image,
                  std::exchange(painted, true) ? rest_layout : VK_IMAGE_LAYOUT_UNDEFINED, layout);
}

Painter::Painter(const Gpu& gpu, Pipelines& pipelines)
    : gpu_(gpu),
      pipelines_(pipelines),
      textures_(gpu, pipelines),
      videos_(gpu, pipelines),
      submission_(gpu) {}

void Painter::note_changes(std::span<const LayerFrame> layers) {
    for (auto entry = layer_images_.begin(); entry != layer_images_.end();) {
        auto& [id, image] = *entry;
        const auto layer = std::find_if(layers.begin(), layers.end(),
                                        [&id = id](const LayerFrame& one) { return one.id == id; });
        if (layer != layers.end() && layer->shape.size == image.target.size) {
            image.stale = coarsen(image.stale | layer->dirty);
            ++entry;
        } else {
            wait();
            entry = layer_images_.erase(entry);
        }
    }
}

int64_t Painter::paint(std::span<const PaintJob> jobs, std::span<const LayerFrame> layers,
                       std::span<const VkSemaphore> signals) {
    VkCommandBuffer commands = submission_.begin();
    textures_.release_unused();
    videos_.release_unused();
    passes_.clear();
    vertices_.clear();
    indices_.clear();

    for (const PaintJob& job : jobs) {
        for (const ComposedLayer& part : job.parts) {
            if (!part.is_plain() && job.region.overlaps(part.dst)) {
                update_layer_image(layers[part.layer], part, layers);
            }
        }
        if (job.areas.empty()) {
            add_pass(*job.target, job.region - add_copies(job, layers), std::nullopt, job.parts,
                     layers);
        }
        for (const DeviceArea& area : job.areas) {
            add_pass(*job.target, job.region & area.rect, area, job.parts, layers);
        }
    }

    textures_.record_uploads(commands);
    videos_.record_uploads(commands);
    bind_geometry(commands);
    int64_t pixels = 0;
    for (const Pass& pass : passes_) {
        if (pass.copy) {
            record_copy(commands, *pass.target, *pass.copy);
        } else {
            record(commands, pass);
        }
        pixels += pass.region.area();
    }
    submission_.submit(signals);
    return pixels;
}

void Painter::trim() {
    constexpr size_t worth_waiting_for = 2 << 20;
    if (textures_.staged_bytes() > worth_waiting_for) {
        wait();
        textures_.release_unused();
    }
}

void Painter::add_pass(Target& target, const Region& region, std::optional<DeviceArea> area,
                       std::span<const ComposedLayer> parts, std::span<const LayerFrame> layers) {
    if (region.empty()) {
        return;
    }
    Pass& pass = passes_.emplace_back(Pass{&target, region, area});
    for (const ComposedLayer& part : parts) {
        if (!region.overlaps(part.dst)) {
            continue;
        }
        if (part.is_plain()) {
            for (const Drawing& drawing : layers[part.layer].drawings) {
                add_drawing(pass, drawing, part);
            }
        } else {
            add_layer_image(pass, layers[part.layer], part);
        }
    }
}

// Returns the pixels that they see to: those where nothing lies above a part that scrolls.
Region Painter::add_copies(const PaintJob& job, std::span<const LayerFrame> layers) {
    Region copied;
    Region open = job.target->takes_copies ? job.region : Region();
    for (auto part = job.parts.rbegin(); part != job.parts.rend() && !open.empty(); ++part) {
        const LayerFrame& layer = layers[part->layer];
        if (scrolls(*part, layer.shape) && open.overlaps(part->dst)) {
            update_layer_image(layer, *part, layers);
            const Region region = open & part->dst;
            Copy copy{&layer_images_.at(layer.id).target};
            for (const Rect& rect : region.rects()) {
                const Rect src = part->in_layer(rect);
                copy.rects.push_back({colour_layer,
                                      {src.x, src.y, 0},
                                      colour_layer,
                                      {rect.x, rect.y, 0},
                                      with_depth(rect.extent())});
            }
            passes_.push_back({.target = job.target, .region = region, .copy = std::move(copy)});
            copied |= region;
        }
        open -= part->dst;
    }
    return copied;
}

void Painter::add_drawing(Pass& pass, const Drawing& drawing, const ComposedLayer& part) {
    const Point shift{part.dst.x - part.src.x, part.dst.y - part.src.y};
    const Rect bounds = intersect(translate(drawing.bounds, shift.x, shift.y), part.dst);
    if (!pass.region.overlaps(bounds)) {
        return;
    }
    // A clear is far cheaper than a shader, and hides whatever came before it.
    if (drawing.flat && (pass.region - bounds).empty()) {
        pass.ground = *drawing.flat;
        pass.draws.clear();
        return;
    }

    const ImDrawList& list = *drawing.list;
    for (const ImDrawCmd& command : list.CmdBuffer) {
        if (command.ElemCount > 0) {
            Draw& draw = pass.draws.emplace_back(Draw{
                .constants = constants_for(pass.target->size, shift),
                .scissor = intersect(translate(clip_of(command), shift.x, shift.y), bounds),
                .first_index = static_cast<uint32_t>(indices_.size() + command.IdxOffset),
                .index_count = command.ElemCount,
                .first_vertex = static_cast<int32_t>(vertices_.size() + command.VtxOffset),
            });
            if (drawing.shows_frame(command)) {
                draw.shader = Shader::video;
                draw.texture = videos_.binding_for(drawing.frame);
                draw.frame = drawing.frame.get();
            } else if (const auto bitmap = bitmap_of(drawing, command)) {
                draw.texture = textures_.binding_for(bitmap);
            } else {
                draw.shader = Shader::plain;
            }
        }
    }
    vertices_.insert(vertices_.end(), list.VtxBuffer.begin(), list.VtxBuffer.end());
    indices_.insert(indices_.end(), list.IdxBuffer.begin(), list.IdxBuffer.end());
}

void Painter::add_layer_image(Pass& pass, const LayerFrame& layer, const ComposedLayer& part) {
    const Extent size = layer.shape.size;
    const auto uv = [&](double x, double y) {
        return ImVec2(static_cast<float>(x / size.width), static_cast<float>(y / size.height));
    };
    const ImVec2 least = uv(part.src.x + 0.5, part.src.y + 0.5);
    const ImVec2 most = uv(part.src.right() - 0.5, part.src.bottom() - 0.5);

    PushConstants constants = constants_for(pass.target->size, part.dst.origin());
    constants.uv_limits = {least.x, least.y, most.x, most.y};
    constants.opacity = static_cast<float>(part.opacity);
    pass.draws.push_back({
        .texture =
            layer_images_.at(layer.id).texture.binding(part.src.extent() != part.dst.extent()),
        .constants = constants,
        .scissor = part.dst,
        .first_index = static_cast<uint32_t>(indices_.size()),
        .index_count = 6,
        .first_vertex = static_cast<int32_t>(vertices_.size()),
    });

    for (const Point corner : {Point{0, 0}, Point{1, 0}, Point{1, 1}, Point{0, 1}}) {
        vertices_.push_back({
            ImVec2(static_cast<float>(corner.x * part.dst.width),
                   static_cast<float>(corner.y * part.dst.height)),
            uv(part.src.x + corner.x * part.src.width, part.src.y + corner.y * part.src.height),
            IM_COL32_WHITE,
        });
    }
    indices_.insert(indices_.end(), {0, 1, 2, 0, 2, 3});
}

void Painter::update_layer_image(const LayerFrame& layer, const ComposedLayer& part,
                                 std::span<const LayerFrame> layers) {
    const Extent size = layer.shape.size;
    auto found = layer_images_.find(layer.id);
    if (found == layer_images_.end()) {
        Texture texture(gpu_, pipelines_, size,
                        VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
        Target target(gpu_, pipelines_, texture.image(), bitmap_format, size,
                      VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
        found =
            layer_images_
                .emplace(layer.id, LayerImage{std::move(texture), std::move(target), whole(size)})
                .first;
    }
    const ComposedLayer all{
        .layer = part.layer, .id = layer.id, .src = whole(size), .dst = whole(size)};
    add_pass(found->second.target, std::exchange(found->second.stale, {}), std::nullopt, {&all, 1},
             layers);
}

void Painter::bind_geometry(VkCommandBuffer commands) {
    const auto vertex_bytes = std::as_bytes(std::span(vertices_));
    const auto index_bytes = std::as_bytes(std::span(indices_));
    const size_t size = vertex_bytes.size() + index_bytes.size();
    if (size == 0) {
        return;
    }
    if (size > geometry_.bytes.size()) {
        geometry_ = HostBuffer(
            gpu_, 2 * size, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT);
    }
    std::memcpy(geometry_.bytes.data(), vertex_bytes.data(), vertex_bytes.size());
    std::memcpy(&geometry_.bytes[vertex_bytes.size()], index_bytes.data(), index_bytes.size());

    const VkDeviceSize start = 0;
    vkCmdBindVertexBuffers(commands, 0, 1, &geometry_.handle.get(), &start);
    vkCmdBindIndexBuffer(commands, geometry_.handle.get(), vertex_bytes.size(),
                         sizeof(ImDrawIdx) == 2 ? VK_INDEX_TYPE_UINT16 : VK_INDEX_TYPE_UINT32);
}

void Painter::record(VkCommandBuffer commands, const Pass& pass) {
    constexpr VkImageLayout painting = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    Target& target = *pass.target;
    target.take_up(commands, painting);
    begin_pass(commands, pass);

    const std::vector<Rect> rects = pass.region.rects();
    const ImVec4 colour = ImGui::ColorConvertU32ToFloat4(pass.ground);
    const VkClearAttachment ground{
        .aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
        .clearValue = {.color = {.float32 = {colour.x, colour.y, colour.z, colour.w}}},
    };
    for (const Rect& rect : rects) {
        const VkClearRect area{.rect = to_vulkan(rect), .layerCount = 1};
        vkCmdClearAttachments(commands, 1, &ground, 1, &area);
    }
    std::optional<Shader> bound;
    for (const Draw& draw : pass.draws) {
        if (std::exchange(bound, draw.shader) != draw.shader) {
            vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                              pipelines_.pipeline_for(draw.shader, target.format));
        }
        bind(commands, draw);
        for (const Rect& rect : rects) {
            if (const Rect visible = intersect(rect, draw.scissor); !visible.empty()) {
                const VkRect2D scissor = to_vulkan(visible);
                vkCmdSetScissor(commands, 0, 1, &scissor);
                vkCmdDrawIndexed(commands, draw.index_count, 1, draw.first_index, draw.first_vertex,
                                 0);
            }
        }
    }

    vkCmdEndRenderPass(commands);
    if (pass.area) {
        vkCmdSetDeviceMask(commands, gpu_.all_devices_mask());
    }
    change_layout(commands, target.image, painting, target.rest_layout);
}

void Painter::record_copy(VkCommandBuffer commands, Target& target, const Copy& copy) {
    constexpr VkImageLayout reading = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
    constexpr VkImageLayout writing = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    const Target& source = *copy.source;
    change_layout(commands, source.image, source.rest_layout, reading);
    target.take_up(commands, writing);
    vkCmdCopyImage(commands, source.image, reading, target.image, writing, copy.rects.size(),
                   copy.rects.data());
    change_layout(commands, target.image, writing, target.rest_layout);
    change_layout(commands, source.image, reading, source.rest_layout);
}

void Painter::bind(VkCommandBuffer commands, const Draw& draw) const {
    VkPipelineLayout layout = pipelines_.layout(draw.shader);
    if (draw.texture != VK_NULL_HANDLE) {
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, 1,
                                &draw.texture, 0, nullptr);
    }
    vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof draw.constants,
                       &draw.constants);
    if (draw.frame != nullptr) {
        const VideoConstants colour = video_constants(*draw.frame);
        vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_FRAGMENT_BIT, VideoConstants::offset,
                           sizeof colour, &colour);
    }
}

void Painter::begin_pass(VkCommandBuffer commands, const Pass& pass) {
    const VkRect2D render_area = to_vulkan(pass.region.bounds());

    // A pass takes one area for each device, of which the mask leaves one at work.
    const std::vector<VkRect2D> device_areas(gpu_.group.members.size(), render_area);
    const VkDeviceGroupRenderPassBeginInfo one_device{
        .sType = VK_STRUCTURE_TYPE_DEVICE_GROUP_RENDER_PASS_BEGIN_INFO,
        .deviceMask = pass.area ? 1U << pass.area->device : 0,
        .deviceRenderAreaCount = static_cast<uint32_t>(device_areas.size()),
        .pDeviceRenderAreas = device_areas.data(),
    };
    const VkRenderPassBeginInfo info{
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .pNext = pass.area ? &one_device : nullptr,
        .renderPass = pipelines_.pass_for(pass.target->format),
        .framebuffer = pass.target->framebuffer.get(),
        .renderArea = render_area,
    };
    vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);

    const VkViewport viewport{
        .width = static_cast<float>(pass.target->size.width),
        .height = static_cast<float>(pass.target->size.height),
        .maxDepth = 1,
    };
    vkCmdSetViewport(commands, 0, 1, &viewport);
}

}  // namespace vitrine::vulkan
