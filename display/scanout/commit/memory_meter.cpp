#include "display/scanout/commit/memory_meter.h"

#include <algorithm>

namespace vitrine::scanout {
namespace {

// A buffer that was made for a GPU is not mapped, so its size is worked out from its layout.
size_t size_in_bytes(const Buffer& buffer) {
    const BufferLayout& layout = buffer.layout();
    return std::max(buffer.bytes().size(), size_t{layout.pitch()} * layout.size.height);
}

}  // namespace

std::shared_ptr<Buffer> MemoryMeter::count(std::shared_ptr<Buffer> buffer) {
    const size_t size = size_in_bytes(*buffer);
    peak_bytes_ = std::max<uint64_t>(peak_bytes_, *bytes_ += size);

    Buffer* const counted = buffer.get();
    return {counted, [owner = std::move(buffer), total = bytes_, size](Buffer*) mutable {
                owner.reset();
                *total -= size;
            }};
}

}  // namespace vitrine::scanout
