#include <fmt/core.h>

#include "ui/image/decoder.h"
#include "ui/image/heif_module.h"

namespace vitrine::ui {
namespace {

class HeifDecoder : public Decoder {
public:
    explicit HeifDecoder(Bytes bytes) {
        const HeifModule& module = load_module<HeifModule>();
        guarded([&] { picture_ = module.open(bytes); });

        // libheif holds the whole picture at its own size.
        constexpr int64_t most_pixels = 64'000'000;
        if (const int64_t pixels = picture_->size().area(); pixels <= 0 || pixels > most_pixels) {
            throw FileError("the HEIC or AVIF file is empty, or past the limit of 64 megapixels");
        }
    }

    [[nodiscard]] Extent size() const override { return picture_->size(); }
    [[nodiscard]] Bytes exif() const override { return {}; }  // The picture comes upright.
    [[nodiscard]] ColorProfile profile() const override { return picture_->profile(); }

    void decode(Resampler& resampler) override {
        guarded([&] {
            picture_->decode([&](const uint8_t* rgba, size_t stride) {
                resampler.add_image(rgba, stride, size().height);
            });
        });
    }

private:
    static void guarded(const std::function<void()>& call) {
        try {
            call();
        } catch (const std::runtime_error& error) {
            throw FileError(
                fmt::format("the HEIC or AVIF file cannot be decoded ({})", error.what()));
        }
    }

    std::unique_ptr<HeifPicture> picture_;
};

}  // namespace

std::unique_ptr<Decoder> open_heif(Bytes bytes) {
    return std::make_unique<HeifDecoder>(bytes);
}

}  // namespace vitrine::ui
