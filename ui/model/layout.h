#pragma once

#include "ui/expr/source.h"
#include "ui/model/file_pattern.h"
#include "ui/model/kiosk_setup.h"
#include "ui/model/layer.h"
#include "ui/model/screens.h"
#include "ui/style/asset_check.h"

namespace vitrine::ui {

inline constexpr int layout_version = 1;

struct Layout {
    int version = layout_version;
    Extent canvas{1920, 1080};
    std::optional<TimeZone> timezone;
    std::optional<Locale> locale;
    bool trust_clock = false;
    bool reduced_motion = false;
    std::optional<double> max_rate;
    std::vector<ScreenSetup> screens;  // never empty
    std::optional<Wall> wall;
    std::vector<Source> sources;
    std::vector<Layer> layers;
    std::vector<Page> pages;
    Transition transition;
    bool shuffle = false;
    Variables variables;
    std::optional<KioskSetup> kiosk;
    bool diagnostics = false;
    std::vector<std::string> allow_hosts;

    // The loader derives these from the widgets and from `kiosk`.
    bool plays_video = false;
    bool shows_web_page = false;
    bool takes_input = false;
    std::vector<VideoFile> video_files;      // also those of its screens' layouts
    std::vector<FilePattern> file_patterns;  // likewise
    std::set<std::string> playlists;         // likewise

    // For each screen, the layout that it shows in place of this one; else null.
    std::vector<std::shared_ptr<const Layout>> screen_layouts;
    std::vector<Problem> warnings;

    [[nodiscard]] SceneEnvironment environment() const;

    // Its own, then those of its screens' layouts.
    [[nodiscard]] std::vector<const Source*> all_sources() const;

    [[nodiscard]] std::optional<Problem> video_fault() const;  // the first

    // Whether the page takes its turn unasked. In a kiosk, most wait for a `go`.
    [[nodiscard]] bool is_in_rotation(const Page& page) const;
};

}  // namespace vitrine::ui
