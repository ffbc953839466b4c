#pragma once

#include <csetjmp>
#include <memory>
#include <span>

#include "base/file.h"
#include "ui/image/color.h"
#include "ui/image/resampler.h"

namespace vitrine::ui {

// Reads one image file, whose header it has already read. All of it throws FileError.
class Decoder {
public:
    virtual ~Decoder() = default;

    // As stored, before `exif` turns it.
    [[nodiscard]] virtual Extent size() const = 0;
    [[nodiscard]] virtual std::span<const uint8_t> exif() const = 0;

    // Describes the colours that `decode` and `next_frame` give.
    [[nodiscard]] virtual ColorProfile profile() const { return {}; }

    // Picks a size to decode at, no less than `wanted`, if the format has a cheap way to shrink.
    virtual Extent choose_size(Extent /*wanted*/) { return size(); }

    virtual void decode(Resampler& resampler) = 0;

    // For animations: each frame's milliseconds, and the next frame as rows of R, G, B, A bytes.
    [[nodiscard]] virtual std::vector<int> frame_durations() const { return {}; }
    virtual const uint8_t* next_frame() { throw FileError("it is no longer an animation"); }
};

using Bytes = std::span<const uint8_t>;

// The content must outlive the decoder. The first of these chooses among the others.
[[nodiscard]] std::unique_ptr<Decoder> open_decoder(const std::string& content);
[[nodiscard]] std::unique_ptr<Decoder> open_gif(Bytes bytes);
[[nodiscard]] std::unique_ptr<Decoder> open_heif(Bytes bytes);
[[nodiscard]] std::unique_ptr<Decoder> open_jpeg(Bytes bytes);
[[nodiscard]] std::unique_ptr<Decoder> open_png(Bytes bytes);
[[nodiscard]] std::unique_ptr<Decoder> open_webp(Bytes bytes);

// Runs a call into a C library that reports errors by longjmp to `landing`. False if it did.
// `call` must own nothing that has a destructor.
template <class Call>
[[nodiscard]] bool survives(std::jmp_buf& landing, const Call& call) {
    if (setjmp(landing) != 0) {  // NOLINT(cert-err52-cpp)
        return false;
    }
    call();
    return true;
}

}  // namespace vitrine::ui
