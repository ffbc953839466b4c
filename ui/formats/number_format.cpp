#include "ui/formats/number_format.h"

#include <glib.h>

#include <algorithm>
#include <cmath>

#include "base/strings.h"
#include "ui/time/locale.h"
#include "ui/value/value.h"

namespace vitrine::ui {
namespace {

// A code has up to four sections between semicolons: for positive numbers, negative numbers, zero
// and text. Each character of a section is either literal text or a symbol.
struct FormatSection {
    std::string text;
    std::string symbols;  // as `text`, in lower case, with a space in place of each literal byte
    bool counts_elapsed_time = false;

    void add_literal(std::string_view literal) {
        text += literal;
        symbols.append(literal.size(), ' ');
    }
    [[nodiscard]] bool has_any(std::string_view wanted) const {
        return symbols.find_first_of(wanted) != std::string::npos;
    }
};

// Brackets hold a currency as in [$€-407], elapsed time as in [h], or a colour or a condition.
void add_bracket(FormatSection& section, std::string_view content) {
    if (content.starts_with('$')) {
        section.add_literal(content.substr(1, content.find('-') - 1));
    } else if (!content.empty() && content.find_first_not_of("hmsHMS") == std::string_view::npos) {
        section.counts_elapsed_time = true;
    }
}

std::vector<FormatSection> sections_of(std::string_view code) {
    std::vector<FormatSection> sections(1);
    const auto take = [&](size_t count, size_t closer = 0) {
        const std::string_view taken = code.substr(0, count);
        code.remove_prefix(std::min(taken.size() + closer, code.size()));
        return taken;
    };
    const auto take_character = [&] {
        return take(code.empty() ? 0 : g_utf8_next_char(code.data()) - code.data());
    };
    while (!code.empty()) {
        const char symbol = take(1).front();
        if (symbol == ';') {
            sections.emplace_back();
        } else if (symbol == '"') {
            sections.back().add_literal(take(code.find('"'), 1));
        } else if (symbol == '[') {
            add_bracket(sections.back(), take(code.find(']'), 1));
        } else if (symbol == '\\') {
            sections.back().add_literal(take_character());
        } else if (symbol == '_' || symbol == '*') {
            take_character();  // these only pad the cell
        } else {
            sections.back().text += symbol;
            sections.back().symbols += g_ascii_tolower(symbol);
        }
    }
    return sections;
}

// Fills the placeholders from the right, so that text between them stays, as in 000-0000.
std::string fill_whole_part(std::string digits, std::string_view text, std::string_view symbols) {
    const size_t comma = symbols.find(',');
    const bool is_grouped = comma != std::string_view::npos;
    const auto least = static_cast<size_t>(std::ranges::count(symbols, '0'));
    digits = digits == "0" ? "" : digits;
    digits.insert(0, least - std::min(least, digits.size()), '0');
    if (is_grouped) {
        for (size_t end = digits.size(); end > 3; end -= 3) {
            digits.insert(end - 3, ",");
        }
        return digits;
    }
    std::string filled;
    for (size_t at = symbols.size(); at-- > 0;) {
        if (std::string_view("0#?").find(symbols[at]) == std::string_view::npos) {
            filled.insert(filled.begin(), text[at]);
        } else if (!digits.empty()) {
            filled.insert(filled.begin(), digits.back());
            digits.pop_back();
        }
    }
    return digits + filled;
}

std::string apply_section(double magnitude, const FormatSection& section) {
    const std::string_view text = section.text;
    const std::string_view symbols = section.symbols;
    const size_t first = std::min(symbols.find_first_of("0#?"), symbols.find(".0"));
    if (first == std::string_view::npos) {
        return section.text;
    }
    const size_t end_of_digits = symbols.find_last_of("0#?") + 1;
    const size_t end = std::min(symbols.find_first_not_of(',', end_of_digits), symbols.size());
    const size_t point = std::min(symbols.find('.', first), end_of_digits);
    const std::string_view fraction = symbols.substr(point, end_of_digits - point);

    // Each comma after the digits divides by a thousand.
    magnitude *=
        (section.has_any("%") ? 100 : 1) / std::pow(1000, static_cast<double>(end - end_of_digits));
    static const Locale plain;
    const int places = std::clamp(static_cast<int>(fraction.size()) - 1, 0, 15);
    const std::string digits = plain.format(magnitude, places);
    const size_t whole_length = std::min(digits.find('.'), digits.size());

    std::string decimals = digits.substr(whole_length);
    const size_t required = fraction.rfind('0') + 1;
    while (decimals.size() > required && (decimals.back() == '0' || decimals.back() == '.')) {
        decimals.pop_back();
    }
    return std::string(text.substr(0, first)) +
           fill_whole_part(digits.substr(0, whole_length), text.substr(first, point - first),
                           symbols.substr(first, point - first)) +
           decimals + std::string(text.substr(end));
}

}  // namespace

// An `m` is a minute beside an hour or a second, and otherwise a month.
NumberKind kind_of_format(std::string_view code) {
    const FormatSection section = sections_of(code).front();
    if (section.counts_elapsed_time) {
        return NumberKind::elapsed_time;
    }
    const bool has_time = section.has_any("hs");
    if (section.has_any("dy") || (section.has_any("m") && !has_time)) {
        return has_time ? NumberKind::date_and_time : NumberKind::date;
    }
    return has_time ? NumberKind::time : NumberKind::plain;
}

std::string apply_number_format(double number, std::string_view code) {
    const std::vector<FormatSection> sections = sections_of(code);
    size_t chosen = number < 0 && sections.size() > 1 ? 1 : 0;
    chosen = number == 0 && sections.size() > 2 ? 2 : chosen;
    const FormatSection& section = sections[chosen];
    if (code.empty() || section.has_any("e/@") || std::abs(number) >= 1e15) {
        return Value::of_number(number).text;
    }
    const std::string shown(trim(apply_section(std::abs(number), section)));

    // A format that shows negative numbers only by their colour would lose the sign here.
    const bool needs_minus = number < 0 && section.text.find_first_of("-(") == std::string::npos;
    return (needs_minus || (number < 0 && chosen == 0) ? "-" : "") + shown;
}

}  // namespace vitrine::ui
