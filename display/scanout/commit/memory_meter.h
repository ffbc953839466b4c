#pragma once

#include <atomic>

#include "display/scanout/buffer.h"

namespace vitrine::scanout {

// Adds up the memory of the buffers that are alive, and remembers the highest total.
class MemoryMeter {
public:
    // Returns the same buffer, which counts until the last copy of the result is gone. That may
    // happen on any thread, and after the meter has gone.
    [[nodiscard]] std::shared_ptr<Buffer> count(std::shared_ptr<Buffer> buffer);

    [[nodiscard]] uint64_t peak_bytes() const { return peak_bytes_; }

private:
    // It is as wide as a pointer, so that 32-bit CPUs need no libatomic.
    std::shared_ptr<std::atomic<size_t>> bytes_ = std::make_shared<std::atomic<size_t>>(0);
    uint64_t peak_bytes_ = 0;
};

}  // namespace vitrine::scanout
