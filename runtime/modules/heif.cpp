#include <libheif/heif.h>

#include <stdexcept>
#include <vector>

#include "base/owned.h"
#include "ui/image/heif_module.h"

namespace vitrine::ui {
namespace {

void require(const heif_error& error) {
    if (error.code != heif_error_Ok) {
        throw std::runtime_error(error.message);
    }
}

class LibheifPicture : public HeifPicture {
public:
    explicit LibheifPicture(std::span<const uint8_t> content) {
        require(heif_context_read_from_memory_without_copy(context_.get(), content.data(),
                                                           content.size(), nullptr));
        heif_image_handle* handle = nullptr;
        require(heif_context_get_primary_image_handle(context_.get(), &handle));
        handle_.reset(handle);

        icc_.resize(heif_image_handle_get_raw_color_profile_size(handle));
        if (!icc_.empty()) {
            require(heif_image_handle_get_raw_color_profile(handle, icc_.data()));
        }
    }

    [[nodiscard]] Extent size() const override {
        return {heif_image_handle_get_width(handle_.get()),
                heif_image_handle_get_height(handle_.get())};
    }

    [[nodiscard]] ColorProfile profile() const override {
        heif_color_profile_nclx* codes = nullptr;
        heif_image_handle_get_nclx_color_profile(handle_.get(), &codes);
        const Owned<heif_color_profile_nclx, heif_nclx_color_profile_free> owned(codes);
        return {icc_, icc_.empty() && owned &&
                          owned->color_primaries == heif_color_primaries_SMPTE_EG_432_1};
    }

    void decode(const Take& take) const override {
        const Owned<heif_decoding_options, heif_decoding_options_free> options(
            heif_decoding_options_alloc());
        options->convert_hdr_to_8bit = 1;
        heif_image* decoded = nullptr;
        require(heif_decode_image(handle_.get(), &decoded, heif_colorspace_RGB,
                                  heif_chroma_interleaved_RGBA, options.get()));
        const Owned<heif_image, heif_image_release> image(decoded);
        int stride = 0;
        const uint8_t* const rgba =
            heif_image_get_plane_readonly(decoded, heif_channel_interleaved, &stride);
        if (rgba == nullptr ||
            heif_image_get_width(decoded, heif_channel_interleaved) < size().width ||
            heif_image_get_height(decoded, heif_channel_interleaved) < size().height) {
            throw std::runtime_error("the picture is smaller than its header says");
        }
        take(rgba, stride);
    }

private:
    Owned<heif_context, heif_context_free> context_{heif_context_alloc()};
    Owned<heif_image_handle, heif_image_handle_release> handle_;
    std::vector<uint8_t> icc_;
};

std::unique_ptr<HeifPicture> open_picture(std::span<const uint8_t> content) {
    [[maybe_unused]] static const heif_error started = heif_init(nullptr);
    return std::make_unique<LibheifPicture>(content);
}

}  // namespace

VITRINE_EXPORT_MODULE(HeifModule, open_picture);

}  // namespace vitrine::ui
