#include <gif_lib.h>

#include <algorithm>
#include <optional>

#include "base/file.h"
#include "ui/image/decoder.h"

namespace vitrine::ui {
namespace {

void close_gif(GifFileType* gif) {
    DGifCloseFile(gif, nullptr);
}

// Reads a GIF's frames one after another. giflib's own way is to hold them all at once.
class GifReader : NonCopyable {
public:
    explicit GifReader(Bytes bytes) : unread_(bytes), gif_(DGifOpen(this, read, nullptr)) {
        expect(gif_ != nullptr && gif_->SWidth > 0 && gif_->SHeight > 0);
    }

    [[nodiscard]] const GifFileType& file() const { return *gif_; }

    // It is known once the first frame has been reached.
    [[nodiscard]] const std::vector<uint8_t>& icc() const { return icc_; }

    // Nothing at the end of the file. The frame's pixels must be read or skipped next.
    std::optional<GraphicsControlBlock> next_frame() {
        GraphicsControlBlock control{.TransparentColor = NO_TRANSPARENT_COLOR};
        for (GifRecordType type = UNDEFINED_RECORD_TYPE; type != TERMINATE_RECORD_TYPE;) {
            expect(DGifGetRecordType(gif_.get(), &type) == GIF_OK);
            if (type == IMAGE_DESC_RECORD_TYPE) {
                expect(DGifGetImageHeader(gif_.get()) == GIF_OK);
                return control;
            }
            if (type == EXTENSION_RECORD_TYPE) {
                read_extension(control);
            }
        }
        return std::nullopt;
    }

    void read_row(std::vector<GifPixelType>& row) {
        expect(DGifGetLine(gif_.get(), row.data(), static_cast<int>(row.size())) == GIF_OK);
    }

    void skip_pixels() {
        int code_size = 0;
        GifByteType* block = nullptr;
        expect(DGifGetCode(gif_.get(), &code_size, &block) == GIF_OK);
        while (block != nullptr) {
            expect(DGifGetCodeNext(gif_.get(), &block) == GIF_OK);
        }
    }

    static void expect(bool holds) {
        if (!holds) {
            throw FileError("the GIF is damaged or cut short");
        }
    }

private:
    void read_extension(GraphicsControlBlock& control) {
        int code = 0;
        GifByteType* block = nullptr;
        expect(DGifGetExtension(gif_.get(), &code, &block) == GIF_OK);
        if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr) {
            DGifExtensionToGCB(block[0], block + 1, &control);
        }

        // The ICC's specification puts a profile in the blocks that follow this name.
        constexpr std::string_view icc_name = "ICCRGBG1012";
        const bool is_profile = code == APPLICATION_EXT_FUNC_CODE && block != nullptr &&
                                icc_.empty() &&
                                std::ranges::equal(Bytes(block + 1, block[0]), icc_name);
        while (block != nullptr) {
            expect(DGifGetExtensionNext(gif_.get(), &block) == GIF_OK);
            if (is_profile && block != nullptr) {
                icc_.insert(icc_.end(), block + 1, block + 1 + block[0]);
            }
        }
    }

    static int read(GifFileType* gif, GifByteType* out, int length) {
        Bytes& unread = static_cast<GifReader*>(gif->UserData)->unread_;
        const size_t count = std::min<size_t>(length, unread.size());
        std::copy_n(unread.begin(), count, out);
        unread = unread.subspan(count);
        return static_cast<int>(count);
    }

    Bytes unread_;
    Owned<GifFileType, close_gif> gif_;
    std::vector<uint8_t> icc_;
};

std::vector<int> rows_in_stored_order(const GifImageDesc& frame) {
    using Passes = std::vector<std::pair<int, int>>;
    std::vector<int> rows;
    for (const auto& [first, step] :
         frame.Interlace ? Passes{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : Passes{{0, 1}}) {
        for (int y = first; y < frame.Height; y += step) {
            rows.push_back(frame.Top + y);
        }
    }
    return rows;
}

class GifDecoder : public Decoder {
public:
    explicit GifDecoder(Bytes bytes) : bytes_(bytes), reader_(bytes), header_(bytes) {
        std::ignore = header_.next_frame();
    }

    [[nodiscard]] Extent size() const override {
        return {reader_.file().SWidth, reader_.file().SHeight};
    }
    [[nodiscard]] Bytes exif() const override { return {}; }
    [[nodiscard]] ColorProfile profile() const override { return {header_.icc()}; }

    void decode(Resampler& resampler) override {
        resampler.add_image(next_frame(), size_t{4} * size().width, size().height);
    }

    [[nodiscard]] std::vector<int> frame_durations() const override {
        std::vector<int> durations;
        GifReader scanner(bytes_);
        while (const std::optional<GraphicsControlBlock> control = scanner.next_frame()) {
            durations.push_back(10 * control->DelayTime);
            scanner.skip_pixels();
        }
        return durations;
    }

    const uint8_t* next_frame() override {
        const std::optional<GraphicsControlBlock> control = reader_.next_frame();
        const GifImageDesc& frame = reader_.file().Image;
        const ColorMapObject* const palette =
            frame.ColorMap != nullptr ? frame.ColorMap : reader_.file().SColorMap;
        GifReader::expect(control && palette != nullptr && frame.Width > 0 && frame.Height > 0);

        // `next_canvas_` is what the frame after this one will be drawn over.
        next_canvas_.resize(size().area());
        canvas_ = next_canvas_;
        std::vector<GifPixelType> indices(frame.Width);
        for (const int y : rows_in_stored_order(frame)) {
            reader_.read_row(indices);
            for (int x = 0;
                 x < std::min(frame.Width, size().width - frame.Left) && y < size().height; ++x) {
                const size_t at = static_cast<size_t>(y) * size().width + frame.Left + x;
                if (indices[x] != control->TransparentColor && indices[x] < palette->ColorCount) {
                    const GifColorType& colour = palette->Colors[indices[x]];
                    canvas_[at] = {colour.Red, colour.Green, colour.Blue, 255};
                }
                if (control->DisposalMode != DISPOSE_PREVIOUS) {
                    next_canvas_[at] =
                        control->DisposalMode == DISPOSE_BACKGROUND ? Rgba{} : canvas_[at];
                }
            }
        }
        return canvas_.front().data();
    }

private:
    using Rgba = std::array<uint8_t, 4>;

    Bytes bytes_;
    GifReader reader_;
    GifReader header_;  // It has read all that comes before the first frame.
    std::vector<Rgba> canvas_;
    std::vector<Rgba> next_canvas_;
};

}  // namespace

std::unique_ptr<Decoder> open_gif(Bytes bytes) {
    return std::make_unique<GifDecoder>(bytes);
}

}  // namespace vitrine::ui
