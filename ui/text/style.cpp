#include "ui/text/style.h"

#include <fmt/core.h>

#include "base/file.h"
#include "base/strings.h"
#include "ui/text/fonts.h"

namespace vitrine::ui {
namespace {

using yaml::Node;
using yaml::Report;

constexpr double largest_size = 4000;

bool names_a_file(const std::string& typed) {
    const std::string ending = lowercase(std::filesystem::path(typed).extension().string());
    return typed.find_first_of("/\\") != std::string::npos || ending == ".ttf" ||
           ending == ".otf" || ending == ".ttc" || ending == ".woff" || ending == ".woff2";
}

Font read_font(const Node& node, Report& report) {
    const std::string& typed = yaml::read_scalar(node, "a font's family name, or a font file");
    if (names_a_file(typed)) {
        const Asset file = asset().read(node, report);
        try {
            return {typed, load_font_file(file.path)};
        } catch (const FileError& error) {
            file.fail(error.what());
        }
    }

    if (!has_font_family(typed)) {
        const std::optional<std::string> similar = closest(typed, installed_font_families());
        report.warn(
            node.location,
            fmt::format("the font {} is not installed, so another stands in{}", quote(typed),
                        similar ? "; did you mean " + quote(*similar) + "?" : ""));
    }
    return {typed, typed};
}

yaml::ValueType<Font> font() {
    return {"family or file", read_font,
            [](yaml::Json& json, const Font& value) { yaml::print_text(json, value.typed); }};
}

yaml::ValueType<int> weight() {
    const auto named = yaml::choice<int>({{"thin", 100},
                                          {"light", 300},
                                          {"normal", 400},
                                          {"regular", 400},
                                          {"medium", 500},
                                          {"semibold", 600},
                                          {"bold", 700},
                                          {"black", 900}});
    const yaml::ValueType<int> numeric = yaml::integer(100, 1000);
    return {"100 to 1000, or " + named.name,
            [=](const Node& node, Report& report) {
                return (parse_number(node.text) ? numeric : named).read(node, report);
            },
            numeric.print};
}

}  // namespace

yaml::Keys text_style_keys(TextStyle& style) {
    const auto align = yaml::choice<TextAlign>({{"start", TextAlign::start},
                                                {"left", TextAlign::left},
                                                {"center", TextAlign::center},
                                                {"right", TextAlign::right},
                                                {"end", TextAlign::end},
                                                {"justify", TextAlign::justify}});
    return {
        key("font", style.font, font(),
            "An installed family, or a font file. Others fill in for glyphs that it lacks"),
        key("size", style.size, yaml::number(1, largest_size), "The size of the font, in pixels"),
        key("color", style.color, color(), "The colour of the text"),
        key("weight", style.weight, weight(),
            "How bold the text is. The nearest weight that the font has is used"),
        key("italic", style.italic, yaml::boolean(), "Slants the text"),
        key("align", style.align, align,
            "Where the lines lie. `start` is left for Latin text, and right for Arabic or Hebrew"),
        key("valign", style.valign, vertical_alignment(),
            "Where the text lies between the top and the bottom of its rectangle"),
        key("wrap", style.wrap, yaml::boolean(), "Breaks lines that are too long"),
        key("ellipsis", style.ellipsis, yaml::boolean(),
            "Ends what does not fit with \u2026, rather than cutting it off"),
        key("shrink", style.shrink, yaml::boolean(), "Makes the text smaller until it fits"),
        key("min_size", style.min_size, yaml::number(1, largest_size),
            "The smallest size to which `shrink` goes"),
        key("line_height", style.line_height, yaml::number(0.5, 5),
            "The distance between lines, as a multiple of `size`. Default: the font's"),
        key("letter_spacing", style.letter_spacing, yaml::number(-100, 500),
            "Extra space between letters, in pixels"),
        key("tabular", style.tabular, yaml::boolean(), "Gives all digits one width"),
        key("language", style.language, yaml::text(),
            "The text's language, such as `ja` or `zh-TW`, which chooses the forms of Han "
            "characters"),
        shadow_key(style.shadow),
    };
}

yaml::Keys span_style_keys(SpanStyle& style) {
    return {
        key("font", style.font, font(),
            "The font of this part. Like the next four keys, it defaults to that of the whole "
            "text"),
        key("size", style.size, yaml::number(1, largest_size), "The size of the font, in pixels"),
        key("color", style.color, color(), "The colour of the text"),
        key("weight", style.weight, weight(),
            "How bold the text is. The nearest weight that the font has is used"),
        key("italic", style.italic, yaml::boolean(), "Slants the text"),
        key("underline", style.underline, yaml::boolean(), "Draws a line under the text"),
        key("strike", style.strike, yaml::boolean(), "Draws a line through the text"),
    };
}

}  // namespace vitrine::ui
