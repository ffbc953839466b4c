#include <webp/decode.h>
#include <webp/demux.h>

#include "base/file.h"
#include "ui/image/decoder.h"

namespace vitrine::ui {
namespace {

constexpr const char* damaged = "the WebP file is damaged or cut short";

class WebpDecoder : public Decoder {
public:
    explicit WebpDecoder(Bytes bytes)
        : data_{bytes.data(), bytes.size()}, container_(WebPDemux(&data_)) {
        if (!container_ || WebPInitDecoderConfig(&config_) == 0 ||
            WebPGetFeatures(bytes.data(), bytes.size(), &config_.input) != VP8_STATUS_OK) {
            throw FileError(damaged);
        }
    }

    [[nodiscard]] Extent size() const override {
        return {config_.input.width, config_.input.height};
    }

    [[nodiscard]] Bytes exif() const override {
        const Bytes chunk = chunk_named("EXIF");
        constexpr size_t jpeg_prefix = 6;  // "Exif\0\0", which some writers keep
        return chunk.size() > jpeg_prefix && chunk.front() == 'E' ? chunk.subspan(jpeg_prefix)
                                                                  : chunk;
    }

    [[nodiscard]] ColorProfile profile() const override { return {chunk_named("ICCP")}; }

    // libwebp shrinks as it decodes, by averaging. The last halving is left to the better filter.
    Extent choose_size(Extent wanted) override {
        const Extent twice{2 * wanted.width, 2 * wanted.height};
        if (!twice.fits_in(size()) || config_.input.has_animation != 0) {
            return size();
        }
        config_.options.use_scaling = 1;
        config_.options.scaled_width = twice.width;
        config_.options.scaled_height = twice.height;
        return twice;
    }

    void decode(Resampler& resampler) override {
        if (config_.input.has_animation != 0) {
            resampler.add_image(next_frame(), size_t{4} * size().width, size().height);
            return;
        }
        config_.output.colorspace = MODE_RGBA;
        const Owned<WebPDecBuffer, WebPFreeDecBuffer> output(&config_.output);
        if (WebPDecode(data_.bytes, data_.size, &config_) != VP8_STATUS_OK) {
            throw FileError(damaged);
        }
        resampler.add_image(output->u.RGBA.rgba, output->u.RGBA.stride, output->height);
    }

    [[nodiscard]] std::vector<int> frame_durations() const override {
        std::vector<int> durations;
        WebPIterator frame{};
        for (int more = WebPDemuxGetFrame(container_.get(), 1, &frame); more != 0;
             more = WebPDemuxNextFrame(&frame)) {
            durations.push_back(frame.duration);
        }
        WebPDemuxReleaseIterator(&frame);
        return durations;
    }

    const uint8_t* next_frame() override {
        if (!animation_) {
            animation_.reset(WebPAnimDecoderNew(&data_, nullptr));
        }
        uint8_t* rgba = nullptr;
        int end_ms = 0;
        if (!animation_ || WebPAnimDecoderGetNext(animation_.get(), &rgba, &end_ms) == 0) {
            throw FileError(damaged);
        }
        return rgba;
    }

private:
    [[nodiscard]] Bytes chunk_named(const char* name) const {
        WebPChunkIterator found{};
        WebPDemuxGetChunk(container_.get(), name, 1, &found);
        const Bytes chunk(found.chunk.bytes, found.chunk.size);
        WebPDemuxReleaseChunkIterator(&found);
        return chunk;
    }

    WebPData data_;
    Owned<WebPDemuxer, WebPDemuxDelete> container_;
    WebPDecoderConfig config_{};
    Owned<WebPAnimDecoder, WebPAnimDecoderDelete> animation_;
};

}  // namespace

std::unique_ptr<Decoder> open_webp(Bytes bytes) {
    return std::make_unique<WebpDecoder>(bytes);
}

}  // namespace vitrine::ui
