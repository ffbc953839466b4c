#include "ui/loader/load_layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/access_policy.h"
#include "base/strings.h"
#include "ui/loader/components.h"
#include "ui/loader/includes.h"
#include "ui/loader/nominal_layout.h"
#include "ui/loader/widget_registry.h"
#include "ui/model/layout_report.h"
#include "ui/widgets/media_address.h"

namespace vitrine::ui {
namespace {

// A file from a newer Vitrine would give many errors, of which only this one is of use.
void check_version(const yaml::Node& root) {
    const yaml::Node* const version = root.find("version");
    if (version != nullptr && parse_number(version->text) > layout_version) {
        throw BadInput(
            version->location,
            fmt::format("this file is version {}, and this Vitrine reads up to version {}; "
                        "upgrade Vitrine",
                        version->text, layout_version));
    }
}

void gather_traits(const Elements& all, Layout& layout) {
    for (const std::shared_ptr<const Element>& element : all) {
        WidgetTraits traits = element->widget->traits();
        layout.plays_video = layout.plays_video || traits.plays_video;
        layout.shows_web_page = layout.shows_web_page || traits.shows_web_page;
        layout.takes_input = layout.takes_input || traits.takes_input;
        if (traits.video_file) {
            layout.video_files.push_back(std::move(*traits.video_file));
        }
        if (!traits.playlist.empty()) {
            layout.playlists.insert(traits.playlist);
        }
        if (const auto* container = dynamic_cast<const Container*>(element->widget.get())) {
            gather_traits(container->children, layout);
        }
    }
}

void complete_layers(std::vector<Layer>& all, Layout& layout, yaml::Report& report) {
    resolve_layers(all, layout.canvas, report);
    for (Layer& layer : all) {
        if (layer.size) {
            lay_out_nominally(layer, report);
        }
        gather_traits(layer.widgets, layout);
    }
}

void check_names(const Layout& layout, yaml::Report& report) {
    const auto names_in = [](const auto& all, auto name_of) {
        std::vector<std::string> names(all.size());
        std::transform(all.begin(), all.end(), names.begin(), std::mem_fn(name_of));
        return names;
    };
    report.check_name_references("source", names_in(layout.sources, &Source::name));
    report.check_name_references("page", names_in(layout.pages, &Page::name));
    report.check_name_references("variable",
                                 names_in(layout.variables, &Variables::value_type::first));
}

void complete_pages(Layout& layout, const yaml::Node& root, yaml::Report& report) {
    std::set<std::string> names;
    for (Page& page : layout.pages) {
        page.name =
            page.name.empty() ? fmt::format("page {}", &page - layout.pages.data() + 1) : page.name;
        if (!names.insert(page.name).second) {
            report.error(yaml::location_of(root, "pages"),
                         fmt::format("two pages are called {}", quote(page.name)));
        }
        complete_layers(page.layers, layout, report);
    }
}

Layout read_layout(const std::filesystem::path& file,
                   const std::shared_ptr<const AccessPolicy>& access_policy, LayoutReport& report) {
    const yaml::NodePtr document =
        expand_components(load_expanded(file, access_policy, report), report);
    const yaml::Node& root = *document;
    if (root.type == yaml::Node::Type::null) {
        throw BadInput(root.location, "the file is empty; a layout needs 'layers'");
    }
    check_version(root);

    Layout layout;
    yaml::read_keys(root, layout_keys(layout), "a layout", report);
    if (root.find("display") != nullptr && root.find("displays") != nullptr) {
        report.error(yaml::location_of(root, "displays"),
                     "use display for one screen or displays for several, not both");
    }
    if (layout.screens.empty()) {
        layout.screens.push_back({.location = root.location});
    }
    const bool delegates =
        std::all_of(layout.screens.begin(), layout.screens.end(),
                    [](const ScreenSetup& screen) { return screen.layout.has_value(); });
    if (root.find("layers") == nullptr && root.find("pages") == nullptr && !delegates &&
        report.errors.empty()) {
        report.error(root.location, "a layout needs 'layers' or 'pages'");
    }

    check_screens(layout.screens, layout.wall, layout.canvas, report);
    layout.takes_input = layout.kiosk.has_value();
    complete_layers(layout.layers, layout, report);
    complete_pages(layout, root, report);
    check_names(layout, report);
    note_names_in_use(root, layout.sources);
    return layout;
}

std::shared_ptr<const Layout> read_screen_layout(const Asset& file, LayoutReport& report) {
    file.require();
    if (!file.location.access_policy) {
        auto own = std::make_shared<AccessPolicy>(*report.data_policy);
        own->folder = std::filesystem::absolute(file.path).lexically_normal().parent_path();
        report.data_policy = own;
    }
    auto layout =
        std::make_shared<Layout>(read_layout(file.path, file.location.access_policy, report));
    if (layout->screens.size() > 1 || layout->screens.front().layout) {
        throw BadInput(file.location,
                       fmt::format("{} lists displays of its own; only the outer layout may",
                                   quote(file.typed)));
    }
    return layout;
}

// `display` is `displays` with one entry.
yaml::Key single_display_key(std::vector<ScreenSetup>& screens) {
    const yaml::ValueType<ScreenSetup> kind = screen_setup();
    return {"display",
            kind.name,
            "Sets up the screen of a sign that has one",
            [&screens, kind](const yaml::Node& node, yaml::Report& report) {
                screens = {kind.read(node, report)};
            },
            [](yaml::Json&) {},
            kind.schema};
}

}  // namespace

yaml::Keys layout_keys(Layout& layout) {
    return yaml::Keys{
               key("version", layout.version, yaml::integer(1, layout_version),
                   "The version of the layout format"),
               key("canvas", layout.canvas, yaml::extent(),
                   "The design size, which is fitted to the screen"),
               key("timezone", layout.timezone, time_zone(),
                   "The time zone of clocks and schedules. Default: the system's"),
               key("locale", layout.locale, locale(),
                   "The language and conventions of dates and numbers. Default: English, with no "
                   "digit groups"),
               key("trust_clock", layout.trust_clock, yaml::boolean(),
                   "Follows schedules even if the clock is not known to be right"),
               key("reduced_motion", layout.reduced_motion, yaml::boolean(),
                   "Turns all animation off, for e-paper and SPI panels"),
               key("max_rate", layout.max_rate, yaml::number(0.0001, 1000),
                   "The most updates in a second. Default: 1 with `reduced_motion`, and else no "
                   "limit"),
               single_display_key(layout.screens),
               key("displays", layout.screens, yaml::list_of(screen_setup()),
                   "Sets up the screens of a sign that has several"),
               key("wall", layout.wall, yaml::record("wall", "a wall", wall_keys),
                   "Spreads the canvas over a grid of screens, each of which shows one tile"),
               key("sources", layout.sources, sources(),
                   "The data that the sign reads, each source under its name"),
               key("allow_hosts", layout.allow_hosts, yaml::one_or_many(allowed_host()),
                   "The hosts or networks, such as `nas.local` or `192.168.1.0/24`, that an "
                   "address from data may reach although they are private"),
               key("layers", layout.layers, layers(),
                   "The layers that are always shown, bottom first. They lie above the pages, and "
                   "the screen is black beneath all"),
               key("pages", layout.pages, pages(), "Sets of layers that take turns"),
               key("transition", layout.transition, transition(),
                   "How one page gives way to the next"),
               key("shuffle", layout.shuffle, yaml::boolean(),
                   "Plays the pages in a new order each round"),
               key("variables", layout.variables, variables(),
                   "The variables that expressions read as `vars.NAME`, each with its first value"),
               key("kiosk", layout.kiosk, yaml::record("kiosk", "a kiosk", kiosk_keys),
                   "Makes the pages wait for input"),
               key("diagnostics", layout.diagnostics, yaml::boolean(),
                   "Draws planes, damage, frame times and sources over the sign"),
           } +
           expansion_keys();
}

std::shared_ptr<const Layout> load_layout(const std::filesystem::path& file, AssetCheck asset_check,
                                          std::vector<std::filesystem::path>* files,
                                          const std::shared_ptr<const AccessPolicy>& access_policy,
                                          const std::vector<std::filesystem::path>& link_targets) {
    LayoutReport report;
    report.data_policy = std::make_shared<AccessPolicy>(
        AccessPolicy{.folder = access_policy ? access_policy->folder
                                             : std::filesystem::absolute(file).parent_path(),
                     .link_targets = link_targets});
    report.widget_types = widget_types();
    report.asset_check = asset_check;
    auto layout = std::make_shared<Layout>();
    report.attempt([&] { *layout = read_layout(file, access_policy, report); });
    for (const ScreenSetup& screen : layout->screens) {
        std::shared_ptr<const Layout>& own = layout->screen_layouts.emplace_back();
        if (screen.layout) {
            report.attempt([&] {
                own = read_screen_layout(*screen.layout, report);
                layout->video_files.insert(layout->video_files.end(), own->video_files.begin(),
                                           own->video_files.end());
                layout->playlists.insert(own->playlists.begin(), own->playlists.end());
            });
        }
    }
    if (files != nullptr) {
        *files = std::move(report.files);
    }
    report.throw_errors();
    layout->file_patterns = std::move(report.file_patterns);
    layout->warnings = std::move(report.warnings);
    return layout;
}

}  // namespace vitrine::ui
