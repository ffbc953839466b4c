#include "ui/scene/pairing_screen.h"

#include "ui/paint/qr_code.h"
#include "ui/text/text_block.h"

namespace vitrine::ui {
namespace {

constexpr Color night{15, 31, 53, 255};
constexpr Color dusk{29, 53, 87, 255};
constexpr Color accent{244, 162, 89, 255};
constexpr Color faint{184, 199, 220, 255};

// The places of the parts on a design canvas, which is fitted to the screen.
struct Arrangement {
    Box canvas;
    Box title;
    Box qr_code;
    Box steps;
    Box fingerprint;
    double fingerprint_size = 28;
};

constexpr Arrangement wide{{0, 0, 1920, 1080},
                           {140, 90, 1640, 130},
                           {140, 280, 580, 580},
                           {820, 280, 960, 580},
                           {140, 900, 1640, 130}};
constexpr Arrangement tall{{0, 0, 1080, 1920},
                           {90, 130, 900, 130},
                           {90, 330, 680, 680},
                           {90, 1090, 900, 580},
                           {90, 1680, 900, 200}};

// A panel of a few hundred pixels has no room for a title or for advice.
constexpr Arrangement compact{{0, 0, 1600, 900},    {}, {30, 40, 580, 580}, {650, 40, 920, 580},
                              {30, 650, 1540, 230}, 56};

class DesignCanvas {
public:
    DesignCanvas(DrawRecorder& recorder, const Box& canvas, const Box& screen)
        : recorder_(recorder),
          scale_(std::min(screen.width / canvas.width, screen.height / canvas.height)),
          left_((screen.width - canvas.width * scale_) / 2),
          top_((screen.height - canvas.height * scale_) / 2) {}

    [[nodiscard]] Box place(const Box& box) const {
        return {left_ + box.x * scale_, top_ + box.y * scale_, box.width * scale_,
                box.height * scale_};
    }

    void text(const Box& box, const std::string& text, TextStyle style) const {
        style.size *= scale_;
        style.min_size = std::min(style.size, 6.0);
        style.shrink = true;
        draw_text(recorder_, place(box), text, style);
    }

private:
    DrawRecorder& recorder_;
    double scale_;
    double left_;
    double top_;
};

void draw_steps(const DesignCanvas& design, const Box& box, const PairingNotice& notice) {
    const auto line = [&](double top, double height) {
        return Box{box.x, box.y + top, box.width, height};
    };
    const TextStyle step{.size = 38, .color = faint};
    design.text(line(-8, 60), "On the same network, scan this or open", step);
    design.text(line(52, 90), notice.address, {.size = 62, .weight = 700, .wrap = false});
    if (!notice.name_address.empty()) {
        design.text(line(140, 64), "or " + notice.name_address, {.size = 42, .wrap = false});
    }

    if (notice.code.empty()) {
        design.text(line(330, 200),
                    "Too many wrong codes were tried.\nA new one comes in a minute.",
                    {.size = 52, .color = accent});
        return;
    }
    design.text(line(300, 60), "Then enter this code", step);
    const size_t half = notice.code.size() / 2;
    design.text(line(356, 230), notice.code.substr(0, half) + ' ' + notice.code.substr(half),
                {.size = 168, .color = accent, .weight = 700, .wrap = false, .tabular = true});
}

}  // namespace

void draw_pairing_screen(DrawRecorder& recorder, const Box& screen, const PairingNotice& notice) {
    const bool is_wide = screen.width >= screen.height;
    const bool is_compact = is_wide && recorder.pixels(screen).width < 640;
    const Arrangement& parts = is_compact ? compact : (is_wide ? wide : tall);
    const DesignCanvas design(recorder, parts.canvas, screen);
    recorder.fill(screen, Gradient{{dusk, night}, 150});
    recorder.fill({0, 0, screen.width, std::min(screen.width, screen.height) / 80}, accent);

    if (!is_compact) {
        design.text(parts.title, "Set up this sign", {.size = 92, .weight = 700, .wrap = false});
    }
    draw_qr_code(recorder, design.place(parts.qr_code), notice.address,
                 {.color = night, .margin = 3});
    draw_steps(design, parts.steps, notice);
    if (!notice.fingerprint.empty()) {
        const std::string advice =
            "If the browser warns about the certificate, choose Advanced or Show Details, and go "
            "on.\nYou can check the certificate there by its ";
        design.text(parts.fingerprint,
                    (is_compact ? "" : advice) + "SHA-256 fingerprint:\n" + notice.fingerprint,
                    {.size = parts.fingerprint_size, .color = faint});
    }
}

void draw_offline_notice(DrawRecorder& recorder, const Box& strip) {
    recorder.fill(strip, night);
    draw_text(recorder, strip, "No network. Connect one to set up this sign from a phone.",
              {.size = strip.height * 0.45,
               .color = faint,
               .align = TextAlign::center,
               .valign = 0.5,
               .shrink = true});
}

}  // namespace vitrine::ui
