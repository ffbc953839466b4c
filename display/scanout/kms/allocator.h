#pragma once

#include <functional>
#include <mutex>

#include "display/scanout/buffer.h"
#include "display/scanout/kms/card.h"

struct gbm_device;

namespace vitrine::scanout::kms {

// Memory that the kernel knows by a GEM handle.
struct Storage {
    BufferLayout layout;
    uint32_t handle = 0;
    Mapping mapping;
    std::shared_ptr<void> owner;  // frees the handle

    // One for each memory plane, if they may lie in different objects. Otherwise all use `handle`.
    std::vector<uint32_t> plane_handles;
};

// A buffer with a framebuffer object. Destroying one that is on screen turns its plane off.
class Framebuffer : public Buffer {
public:
    Framebuffer(std::shared_ptr<const Card> card, Storage storage);
    ~Framebuffer() override;

    [[nodiscard]] uint32_t id() const { return id_; }
    [[nodiscard]] std::span<std::byte> bytes() const override { return storage_.mapping.bytes(); }
    [[nodiscard]] UniqueFd export_dma_buf() const override;

private:
    std::shared_ptr<const Card> card_;
    Storage storage_;
    uint32_t id_ = 0;
};

// Allocates with GBM, and with dumb buffers where GBM fails. Throws std::system_error.
class Allocator {
public:
    explicit Allocator(std::shared_ptr<const Card> card) : card_(std::move(card)) {}

    [[nodiscard]] std::shared_ptr<Buffer> allocate(const BufferRequest& request);

    // For tests of what planes can do, which need not load a GPU's driver.
    [[nodiscard]] std::shared_ptr<Buffer> allocate_dumb(const BufferRequest& request) const;

    [[nodiscard]] std::shared_ptr<Buffer> import(std::shared_ptr<const ImageBuffer> image) const;

private:
    struct Gbm;

    [[nodiscard]] std::shared_ptr<Buffer> allocate_with_gbm(const BufferRequest& request);

    std::shared_ptr<const Card> card_;
    std::shared_ptr<Gbm> gbm_;  // opened on first use
};

}  // namespace vitrine::scanout::kms
