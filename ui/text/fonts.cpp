#include "ui/text/fonts.h"

#include <fmt/core.h>
#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_TRUETYPE_TABLES_H
#include <pango/pangocairo.h>
#include <pango/pangofc-fontmap.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <span>

#include "base/file.h"
#include "base/strings.h"

namespace vitrine::ui {
namespace {

std::span<FcPattern*> fonts_in(FcSetName set) {
    FcFontSet* const fonts = FcConfigGetFonts(nullptr, set);
    return fonts != nullptr ? std::span(fonts->fonts, fonts->nfont) : std::span<FcPattern*>();
}

const FcChar8* to_fontconfig(const char* text) {
    return reinterpret_cast<const FcChar8*>(text);
}

// Pango cannot shape a WOFF file, so FreeType unpacks it into a file in memory, which stays open.
std::string unpack_web_font(const std::filesystem::path& path) {
    FT_Library started = nullptr;
    FT_Init_FreeType(&started);
    const Owned<FT_LibraryRec_, FT_Done_FreeType> library(started);  // It owns the face.
    FT_Face face = nullptr;
    FT_ULong size = 0;
    if (FT_New_Face(started, path.c_str(), 0, &face) != 0 ||
        FT_Load_Sfnt_Table(face, 0, 0, nullptr, &size) != 0) {
        throw FileError("the web font is damaged, or this FreeType cannot read it; use its TTF");
    }
    std::string font(size, '\0');
    FT_Load_Sfnt_Table(face, 0, 0, reinterpret_cast<FT_Byte*>(font.data()), &size);
    UniqueFd file(memfd_create("font", MFD_CLOEXEC));
    write_all(file, font, "the unpacked font");
    return fmt::format("/proc/self/fd/{}", file.release());
}

std::string usable_font_file(const std::filesystem::path& path) {
    std::array<char, 3> start{};
    const bool is_web_font = read(open_regular_file(path).get(), start.data(), start.size()) > 0 &&
                             start == std::array{'w', 'O', 'F'};
    return is_web_font ? unpack_web_font(path) : std::filesystem::absolute(path).string();
}

}  // namespace

PangoContext* text_context() {
    static PangoContext* const context = [] {
        PangoContext* const made =
            pango_font_map_create_context(pango_cairo_font_map_get_default());
        const Owned<cairo_font_options_t, cairo_font_options_destroy> options(
            cairo_font_options_create());
        cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
        cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
        cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
        pango_cairo_context_set_font_options(made, options.get());
        pango_context_set_round_glyph_positions(made, FALSE);
        pango_context_set_language(made, pango_language_from_string("en"));
        return made;
    }();
    return context;
}

std::string load_font_file(const std::filesystem::path& path) {
    static std::map<std::string, std::string> families;

    std::string& family = families[file_identity(open_regular_file(path))];
    if (!family.empty()) {
        return family;
    }
    const size_t known = fonts_in(FcSetApplication).size();
    FcConfigAppFontAddFile(nullptr, to_fontconfig(usable_font_file(path).c_str()));
    if (fonts_in(FcSetApplication).size() == known) {
        throw FileError("it is not a font; expected TrueType, OpenType or WOFF");
    }

    family = fmt::format("Vitrine File {}", families.size());
    for (FcPattern* const font : fonts_in(FcSetApplication).subspan(known)) {
        FcPatternDel(font, FC_FAMILY);
        FcPatternDel(font, FC_FAMILYLANG);
        FcPatternAddString(font, FC_FAMILY, to_fontconfig(family.c_str()));
    }
    pango_fc_font_map_config_changed(PANGO_FC_FONT_MAP(pango_cairo_font_map_get_default()));
    return family;
}

const std::vector<std::string>& installed_font_families() {
    static const std::vector<std::string> families = [] {
        std::set<std::string> names;
        for (FcPattern* const font : fonts_in(FcSetSystem)) {
            FcChar8* name = nullptr;
            for (int i = 0; FcPatternGetString(font, FC_FAMILY, i, &name) == FcResultMatch; ++i) {
                names.emplace(reinterpret_cast<const char*>(name));
            }
        }
        return std::vector(names.begin(), names.end());
    }();
    return families;
}

bool has_font_family(const std::string& name) {
    static const std::set<std::string> known = [] {
        std::set<std::string> names{"sans", "sans-serif", "serif",    "monospace",
                                    "mono", "emoji",      "system-ui"};
        for (const std::string& family : installed_font_families()) {
            names.insert(lowercase(family));
        }
        return names;
    }();
    const std::vector<std::string_view> choices = split(name, ',');
    return std::any_of(choices.begin(), choices.end(), [](std::string_view choice) {
        return known.contains(lowercase(trim(choice)));
    });
}

}  // namespace vitrine::ui
