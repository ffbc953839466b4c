#include "runtime/setup/compose.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/file.h"
#include "base/log.h"
#include "base/strings.h"
#include "ui/loader/load_layout.h"
#include "ui/widgets/slide_folder.h"

namespace vitrine::setup {
namespace {

using Json = nlohmann::json;
using Path = std::filesystem::path;

// A folder that is missing, as that of a stick which was just pulled out, has no entries.
std::vector<Path> entries_by_name(const Path& folder) {
    std::error_code ignored;
    std::vector<Path> entries(std::filesystem::directory_iterator(folder, ignored), {});
    std::sort(entries.begin(), entries.end());
    return entries;
}

// Notepad and TextEdit add ".txt" to a name that they do not know.
std::optional<Path> layout_on(const Path& stick) {
    for (const char* const name : {"sign.yaml", "sign.yml", "sign.yaml.txt"}) {
        for (const Path& entry : entries_by_name(stick)) {
            if (lowercase(entry.filename().string()) == name) {
                return entry;
            }
        }
    }
    return std::nullopt;
}

// The canvas of a stick's layout is not known here, so the text shrinks until it fits.
Json notice_layer(std::vector<std::string> lines) {
    constexpr size_t most_lines = 4;
    if (lines.size() > most_lines) {
        const size_t hidden = lines.size() - (most_lines - 1);
        lines.resize(most_lines - 1);
        lines.push_back(fmt::format("and {} more", hidden));
    }
    std::string text;
    for (const std::string& line : lines) {
        text += text.empty() ? "" : "\n";
        for (const char letter : escape_controls(line)) {
            text += letter == '{' ? "{{'{'}}" : std::string(1, letter);
        }
    }
    const Json widget{{"type", "text"},    {"rect", {"3%", "8%", "94%", "84%"}},
                      {"text", text},      {"font", "sans"},
                      {"size", 40},        {"shrink", true},
                      {"min_size", 6},     {"valign", "middle"},
                      {"color", "#0b1726"}};
    return {{"name", "setup-notices"},
            {"dst", {0, 0, "100%", fmt::format("{}%", 3 + 4 * lines.size())}},
            {"over_pairing", true},
            {"background", "#ffd9b0"},
            {"widgets", Json::array({widget})}};
}

std::string as_yaml(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

class Composer {
public:
    explicit Composer(const ComposeOptions& options) : options_(options) {
        for (const Path& file : entries_by_name(options.run / "notices")) {
            const std::string text = read_file(file, 1);
            for (const std::string_view line : split(trim(text), '\n')) {
                notices_.emplace_back(line);
            }
        }
        if (exists(options.run / "rotation")) {
            rotation_ = std::stoi(read_file(options.run / "rotation", 1));
        }
    }

    void write() {
        Json layout = choose_content();
        if (!notices_.empty()) {
            layout["layers"].push_back(notice_layer(notices_));
        }

        // Each write makes the sign load its layout again.
        const std::string text = as_yaml(layout);
        if (!exists(options_.output) || read_file(options_.output, 4) != text) {
            replace_file(options_.output, text);
        }
    }

private:
    // A stick that a Mac formatted has an empty partition before the one that has the files.
    Json choose_content() {
        const std::vector<Path> sticks = exists(options_.run / "usb-stick")
                                             ? entries_by_name(options_.sticks)
                                             : std::vector<Path>();
        const size_t notices_before = notices_.size();
        for (const Path& stick : sticks) {
            if (const std::optional<Json> content = content_of(stick)) {
                return *content;
            }
        }
        if (!sticks.empty() && notices_.size() == notices_before) {
            notices_.emplace_back("The USB stick has no pictures, videos, PDFs or sign.yaml");
        }
        Json layout = turned_canvas();
        layout["include"] = absolute(options_.starter);
        return layout;
    }

    [[nodiscard]] Json turned_canvas() const {
        return {{"canvas", rotation_ % 180 == 0 ? "1920x1080" : "1080x1920"},
                {"display", {{"rotate", rotation_}}}};
    }

    std::optional<Json> content_of(const Path& stick) {
        try {
            const std::optional<Path> file = layout_on(stick);
            return file ? own_layout(absolute(*file)) : slideshow_of(absolute(stick));
        } catch (const BadInput& bad) {
            for (const Problem& problem : bad.problems()) {
                add_stick_notice(problem.text(), stick);
            }
        } catch (const std::runtime_error& error) {
            add_stick_notice(error.what(), stick);
        }
        return std::nullopt;
    }

    // The owner knows nothing of the folder where the stick is mounted.
    void add_stick_notice(std::string text, const Path& stick) {
        const std::string prefix = absolute(stick).string() + '/';
        for (size_t at = text.find(prefix); at != std::string::npos; at = text.find(prefix)) {
            text.erase(at, prefix.size());
        }
        notices_.push_back("On the USB stick, " + text);
        log_line(notices_.back());
    }

    // Of two includes the later wins, so a `display` on the stick overrules the settings.
    [[nodiscard]] Json own_layout(const Path& file) const {
        Json layout{{"include", Json::array({file})}};
        std::ignore = ui::load_layout(file);
        if (rotation_ == 0) {
            return layout;
        }

        const Path rotation = absolute(options_.output).replace_filename("rotation.yaml");
        replace_file(rotation, as_yaml({{"display", {{"rotate", rotation_}}}}));
        const Json turned{{"include", Json::array({rotation, file})}};

        // That fails to load only if the stick's layout has `displays`, which then decide too.
        const Path draft = Path(options_.output).replace_filename("draft.yaml");
        replace_file(draft, as_yaml(turned));
        try {
            return ui::load_layout(draft) ? turned : layout;
        } catch (const BadInput&) {
            return layout;
        }
    }

    // The sign itself logs each file that it leaves out.
    [[nodiscard]] std::optional<Json> slideshow_of(const Path& stick) const {
        yaml::Report report;
        if (ui::slides_in({.typed = ".", .path = stick}, std::nullopt, report).empty()) {
            return std::nullopt;
        }
        const Json slideshow{{"type", "slideshow"}, {"folder", stick}, {"transition", "fade"}};
        Json layout = turned_canvas();
        layout["layers"].push_back({{"widgets", Json::array({slideshow})}});
        return layout;
    }

    const ComposeOptions& options_;
    std::vector<std::string> notices_;
    int rotation_ = 0;
};

}  // namespace

void compose_layout(const ComposeOptions& options) {
    Composer(options).write();
}

}  // namespace vitrine::setup
