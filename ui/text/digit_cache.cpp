#include "ui/text/digit_cache.h"

#include <algorithm>
#include <map>

namespace vitrine::ui {
namespace {

std::string with_all_digits(std::string text, int digit) {
    std::replace_if(
        text.begin(), text.end(), [](char letter) { return letter >= '0' && letter <= '9'; },
        static_cast<char>('0' + digit));
    return text;
}

bool same_places(const std::vector<Glyph>& a, const std::vector<Glyph>& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Glyph& x, const Glyph& y) {
        return x.index == y.index && x.origin == y.origin && x.advance == y.advance;
    });
}

}  // namespace

void DigitCache::draw(DrawRecorder& recorder, const Box& box, const std::string& text,
                      const TextStyle& style) {
    const Form& form = form_for(
        recorder,
        {with_all_digits(text, 0), box, recorder.scale(), recorder.pixels(box), recorder.image()},
        style);
    if (form.cells.empty()) {
        draw_text(recorder, box, text, style);
        return;
    }
    recorder.stamp(form.rest);
    for (const Cell& cell : form.cells) {
        recorder.stamp(cell.digits.at(text[cell.index] - '0'));
    }
}

const DigitCache::Form& DigitCache::form_for(const DrawRecorder& recorder,
                                             const DigitLayoutKey& situation,
                                             const TextStyle& style) {
    constexpr size_t most_kept = 4;
    for (const Form& form : forms_) {
        if (form.situation == situation) {
            return form;
        }
    }
    std::erase_if(forms_,
                  [&](const Form& form) { return form.situation.frame == situation.frame; });
    if (forms_.size() == most_kept) {
        forms_.erase(forms_.begin());
    }
    return forms_.emplace_back(style.tabular && !style.shadow ? compose(recorder, situation, style)
                                                              : Form{situation});
}

// A font may lack tabular digits, and a box may cut one off.
DigitCache::Form DigitCache::compose(const DrawRecorder& recorder, const DigitLayoutKey& situation,
                                     const TextStyle& style) {
    const Box& box = situation.box;
    const Rect room = intersect(situation.frame, situation.visible);
    Form form{situation};
    std::vector<Glyph> zeros;
    std::map<std::pair<std::shared_ptr<void>, uint32_t>, PlacedBitmap>
        painted;  // by font and glyph

    for (int digit = 0; digit < 10; ++digit) {
        TextBlock block({with_all_digits(situation.zeros, digit)}, style, box.width, box.height);
        const std::vector<Glyph> glyphs = block.take_digits(recorder, box);
        if (digit == 0) {
            zeros = glyphs;
            form.rest = block.paint(recorder, box);
            form.cells.resize(glyphs.size());
        } else if (!same_places(glyphs, zeros)) {
            return {situation};
        }

        for (size_t cell = 0; cell < glyphs.size(); ++cell) {
            const Glyph& glyph = glyphs[cell];
            const Rect ink = ink_of(glyph, situation.scale);
            if (!room.contains(translate(ink, glyph.origin.x, glyph.origin.y))) {
                return {situation};
            }
            PlacedBitmap& shared = painted[{glyph.font, glyph.id}];
            if (!shared.bitmap) {
                shared = paint_glyph(glyph, situation.scale, style.color);
            }
            form.cells[cell].index = glyph.index;
            form.cells[cell].digits.at(digit) = {
                shared.bitmap, {shared.at.x + glyph.origin.x, shared.at.y + glyph.origin.y}};
        }
    }
    return form;
}

}  // namespace vitrine::ui
