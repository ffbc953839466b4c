#include <fmt/core.h>
#include <png.h>

#include <algorithm>

#include "base/file.h"
#include "ui/image/decoder.h"

namespace vitrine::ui {
namespace {

struct PngReader : NonCopyable {
    ~PngReader() { png_destroy_read_struct(&png, &info, nullptr); }

    png_structp png = nullptr;
    png_infop info = nullptr;
};

class PngDecoder : public Decoder {
public:
    explicit PngDecoder(Bytes bytes) : unread_(bytes) {
        reader_.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, give_up,
                                             [](png_structp, png_const_charp) {});
        reader_.info = png_create_info_struct(reader_.png);
        if (reader_.info == nullptr) {
            throw std::bad_alloc();
        }
        guarded([&] {
            png_set_read_fn(reader_.png, this, read);
            png_read_info(reader_.png, reader_.info);
        });
    }

    [[nodiscard]] Extent size() const override {
        return {static_cast<int>(png_get_image_width(reader_.png, reader_.info)),
                static_cast<int>(png_get_image_height(reader_.png, reader_.info))};
    }

    [[nodiscard]] Bytes exif() const override {
        png_uint_32 length = 0;
        png_bytep data = nullptr;
        png_get_eXIf_1(reader_.png, reader_.info, &length, &data);
        return {data, length};
    }

    [[nodiscard]] ColorProfile profile() const override {
        png_charp name = nullptr;
        int compression = 0;
        png_bytep data = nullptr;
        png_uint_32 length = 0;
        png_get_iCCP(reader_.png, reader_.info, &name, &compression, &data, &length);
        return {{data, length}};
    }

    void decode(Resampler& resampler) override {
        int passes = 1;
        guarded([&] {
            png_set_expand(reader_.png);
            png_set_scale_16(reader_.png);
            png_set_gray_to_rgb(reader_.png);
            png_set_add_alpha(reader_.png, 0xff, PNG_FILLER_AFTER);
            passes = png_set_interlace_handling(reader_.png);
            png_read_update_info(reader_.png, reader_.info);
        });

        // Each pass of an interlaced file writes only its own pixels into the row.
        std::vector<uint8_t> row(size_t{4} * size().width);
        for (int pass = 0; pass < passes; ++pass) {
            for (int y = 0; y < size().height; ++y) {
                guarded([&] { png_read_row(reader_.png, row.data(), nullptr); });
                if (passes == 1 || PNG_ROW_IN_INTERLACE_PASS(y, pass) != 0) {
                    resampler.add_row(y, row.data());
                    std::fill(row.begin(), row.end(), 0);
                }
                resampler.finish_rows_above(pass == passes - 1 ? y + 1 : 0);
            }
        }
    }

private:
    template <class Call>
    void guarded(const Call& call) {
        if (!survives(landing_, call)) {
            throw FileError(fmt::format("the PNG is damaged or cut short ({})", message_));
        }
    }

    [[noreturn]] static void give_up(png_structp png, png_const_charp message) {
        auto& self = *static_cast<PngDecoder*>(png_get_error_ptr(png));
        self.message_ = message;
        std::longjmp(self.landing_, 1);  // NOLINT(cert-err52-cpp)
    }

    static void read(png_structp png, png_bytep out, size_t length) {
        Bytes& unread = static_cast<PngDecoder*>(png_get_io_ptr(png))->unread_;
        if (length > unread.size()) {
            png_error(png, "it ends early");
        }
        std::copy_n(unread.begin(), length, out);
        unread = unread.subspan(length);
    }

    Bytes unread_;
    std::jmp_buf landing_{};
    std::string message_;
    PngReader reader_;
};

}  // namespace

std::unique_ptr<Decoder> open_png(Bytes bytes) {
    return std::make_unique<PngDecoder>(bytes);
}

}  // namespace vitrine::ui
