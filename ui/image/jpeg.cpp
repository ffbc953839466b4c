#include <cstdio>  // jpeglib.h needs it first

#include <fmt/core.h>
#include <jerror.h>
#include <jpeglib.h>

#include "base/file.h"
#include "ui/image/decoder.h"

namespace vitrine::ui {
namespace {

// Each scan of a progressive file costs a pass over the whole image. Encoders write about ten.
constexpr int most_scans = 200;

class JpegDecoder : public Decoder, NonCopyable {
public:
    explicit JpegDecoder(Bytes bytes) {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = give_up;
        errors_.emit_message = on_message;
        guarded([&] {
            jpeg_create_decompress(&jpeg_);
            jpeg_mem_src(&jpeg_, bytes.data(), bytes.size());
            jpeg_save_markers(&jpeg_, JPEG_APP0 + 1, 0xffff);
            jpeg_save_markers(&jpeg_, JPEG_APP0 + 2, 0xffff);
            jpeg_read_header(&jpeg_, TRUE);
            JOCTET* icc = nullptr;
            jpeg_read_icc_profile(&jpeg_, &icc, &icc_size_);
            icc_.reset(icc);
        });
        progress_.progress_monitor = on_progress;
        jpeg_.progress = &progress_;
    }

    [[nodiscard]] Extent size() const override {
        return {static_cast<int>(jpeg_.image_width), static_cast<int>(jpeg_.image_height)};
    }

    [[nodiscard]] Bytes exif() const override {
        constexpr std::string_view prefix("Exif\0\0", 6);
        for (const jpeg_marker_struct* marker = jpeg_.marker_list; marker != nullptr;
             marker = marker->next) {
            if (std::string_view(reinterpret_cast<char*>(marker->data), marker->data_length)
                    .starts_with(prefix)) {
                return Bytes(marker->data, marker->data_length).subspan(prefix.size());
            }
        }
        return {};
    }

    // Inks are converted as they are decoded.
    [[nodiscard]] ColorProfile profile() const override {
        return {jpeg_.num_components == 4 ? Bytes() : Bytes(icc_.get(), icc_size_)};
    }

    // Decoding at a half, a quarter or an eighth is much faster. It stops at twice the size wanted,
    // which leaves the last step to the better filter.
    Extent choose_size(Extent wanted) override {
        int divisor = 8;
        while (divisor > 1 && !Extent{2 * wanted.width, 2 * wanted.height}.fits_in(
                                  {size().width / divisor, size().height / divisor})) {
            divisor /= 2;
        }
        jpeg_.scale_denom = divisor;
        jpeg_.out_color_space = jpeg_.num_components == 4 ? JCS_CMYK : JCS_EXT_RGBA;
        guarded([&] { jpeg_calc_output_dimensions(&jpeg_); });
        return {static_cast<int>(jpeg_.output_width), static_cast<int>(jpeg_.output_height)};
    }

    void decode(Resampler& resampler) override {
        guarded([&] { jpeg_start_decompress(&jpeg_); });
        std::vector<uint8_t> row(size_t{4} * jpeg_.output_width);
        const ColorConverter convert_inks = jpeg_.out_color_space == JCS_CMYK
                                                ? cmyk_converter({{icc_.get(), icc_size_}})
                                                : ColorConverter();
        JSAMPROW rows = row.data();
        for (int y = 0; y < static_cast<int>(jpeg_.output_height); ++y) {
            guarded([&] { jpeg_read_scanlines(&jpeg_, &rows, 1); });
            if (jpeg_.out_color_space == JCS_CMYK) {
                inks_to_rgba(row, convert_inks);
            }
            resampler.add_row(y, row.data());
            resampler.finish_rows_above(y + 1);
        }
    }

private:
    // Adobe's files, which are nearly all that exist, store each ink inverted.
    void inks_to_rgba(std::vector<uint8_t>& row, const ColorConverter& convert) const {
        const uint8_t invert = jpeg_.saw_Adobe_marker != FALSE ? 0 : 255;
        if (convert) {
            for (uint8_t& ink : row) {
                ink = 255 - (ink ^ invert);
            }
            convert(row);
            return;
        }
        for (size_t pixel = 0; pixel < row.size(); pixel += 4) {
            const int paper = std::exchange(row[pixel + 3], 255) ^ invert;
            for (size_t i = pixel; i < pixel + 3; ++i) {
                row[i] = ((row[i] ^ invert) * paper + 127) / 255;
            }
        }
    }

    template <class Call>
    void guarded(const Call& call) {
        if (survives(landing_, call)) {
            return;
        }
        if (jpeg_.input_scan_number > most_scans) {
            throw FileError(fmt::format("the JPEG is past the limit of {} scans", most_scans));
        }
        std::array<char, JMSG_LENGTH_MAX> message{};
        errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg_), message.data());
        throw FileError(fmt::format("the JPEG is damaged or cut short ({})", message.data()));
    }

    [[noreturn]] static void give_up(j_common_ptr jpeg) {
        std::longjmp(static_cast<JpegDecoder*>(jpeg->client_data)->landing_,
                     1);  // NOLINT(cert-err52-cpp)
    }

    // libjpeg would go on and fill the rest with grey.
    static void on_message(j_common_ptr jpeg, int /*level*/) {
        if (jpeg->err->msg_code == JWRN_JPEG_EOF || jpeg->err->msg_code == JWRN_HIT_MARKER) {
            give_up(jpeg);
        }
    }

    static void on_progress(j_common_ptr jpeg) {
        if (reinterpret_cast<j_decompress_ptr>(jpeg)->input_scan_number > most_scans) {
            give_up(jpeg);
        }
    }

    Owned<JOCTET, std::free> icc_;
    unsigned icc_size_ = 0;
    std::jmp_buf landing_{};
    jpeg_error_mgr errors_{};
    jpeg_progress_mgr progress_{};
    jpeg_decompress_struct jpeg_{};
    Owned<jpeg_decompress_struct, jpeg_destroy_decompress> destroyer_{&jpeg_};
};

}  // namespace

std::unique_ptr<Decoder> open_jpeg(Bytes bytes) {
    return std::make_unique<JpegDecoder>(bytes);
}

}  // namespace vitrine::ui
