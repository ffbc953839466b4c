#include "ui/widgets/slides.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/file.h"
#include "base/strings.h"
#include "ui/image/image.h"
#include "ui/widgets/slide_files.h"

namespace vitrine::ui {
namespace {

yaml::Keys media_item_keys(Slide& slide) {
    return yaml::Keys{key("file", slide.file, asset(), "A picture or a video")} +
           media_address_keys(slide.address, true,
                              "The address of a picture or a stream, in place of `file`. Data may "
                              "supply that of a picture or a video file") +
           yaml::Keys{
               key("fallback", slide.fallback, asset(),
                   "The file to show while the item cannot be had. Default: the item is skipped"),
               key("page", slide.page, yaml::integer(1, 100'000),
                   "Which page of a PDF to show. Default: each in turn"),
           };
}

yaml::Keys web_item_keys(Slide& slide) {
    const auto type = yaml::choice<bool>({{"web", true}});
    return yaml::Keys{
               {"type", type.name, "Makes the item a web page",
                [type](const yaml::Node& node, yaml::Report& report) { type.read(node, report); },
                [type](yaml::Json& json) { type.print(json, true); }, type.schema, true},
               key("fallback", slide.fallback, asset(),
                   "The picture to show until the page has given one")
                   .fixed()} +
           web_page_keys(*slide.web_page);
}

yaml::Keys slide_keys(Slide& slide) {
    return (slide.web_page ? web_item_keys(slide) : media_item_keys(slide)) +
           yaml::Keys{
               key("duration", slide.duration, duration(std::chrono::milliseconds(100)),
                   "Default: a video's length, or else the slideshow's"),
               key("priority", slide.priority, yaml::integer(-1000, 1000),
                   "Among those whose `when` holds, only the ones with the highest priority play"),
               key("when", slide.when, when(), "It takes its turns only while this holds"),
               key("transition", slide.transition, transition(), "The transition into this item"),
           } +
           repetition_keys(slide.repetition);
}

Slide read_slide(const yaml::Node& node, yaml::Report& report) {
    if (node.type != yaml::Node::Type::map) {
        if (!has_placeholder(node)) {
            return Slide{asset().read(node, report)};
        }
        yaml::Node map{yaml::Node::Type::map, node.location};
        map.entries.push_back({"file", node.location, std::make_shared<yaml::Node>(node)});
        return read_slide(map, report);
    }
    Slide item;
    item.web_page = node.find("type") != nullptr ? std::make_shared<WebPageSpec>() : nullptr;
    item.bindings = read_repeatable(node, slide_keys(item), "an item", report);
    if (item.web_page) {
        item.web_page->check(node, report);
        if (item.fallback) {
            item.fallback->require();
        }
        item.file = item.fallback.value_or(Asset{.location = node.location});
        return item;
    }
    if ((node.find("file") == nullptr) == (node.find("url") == nullptr)) {
        throw BadInput(node.location, "an item needs one of file and url");
    }
    item.address.check(node);
    item.file.location = item.file.path.empty() ? node.location : item.file.location;
    return item;
}

void measure_video(Slide& item, double volume) {
    const std::string& url = item.address.url;
    item.clip = {url.empty() ? std::optional(item.file) : std::nullopt, url, item.file.location,
                 volume};
    item.clip->measure();
    item.duration = item.duration || !url.empty() ? item.duration : item.clip->length;
}

// Returns false, with a warning, if the item cannot be played.
bool add_file_or_stream(Slide item, double volume, std::vector<Slide>& slides,
                        yaml::Report& report) {
    if (item.web_page) {
        slides.push_back(std::move(item));
        return true;
    }
    try {
        const FileType type =
            item.address.url.empty() ? slide_type(item.file.path) : FileType::video;
        if (type == FileType::video) {
            measure_video(item, volume);
            slides.push_back(std::move(item));
            return true;
        }
        const bool all_pages = !item.page && type == FileType::pdf;
        const int count = all_pages ? Image(item.file.path).page_count() : 1;
        for (int page = 1; page <= count && slides.size() <= max_slides; ++page) {
            item.page = all_pages ? page : item.page;
            slides.push_back(item);
        }
        return true;
    } catch (const FileError& error) {
        report.warn(item.file.location, item.skipping(error.what()).message);
        return false;
    }
}

// The author's address may be a stream's, such as a camera's, unless something says otherwise.
bool is_surely_a_download(const Slide& item) {
    return item.address.is_from_data || item.address.refresh || item.fallback ||
           has_picture_ending(item.address.name());
}

// Puts the downloaded file in the place of the address. It leaves a stream's address alone.
void take_download(Slide& item, EvalContext& context) {
    const MediaAddress& address = item.address;
    const bool is_sure = is_surely_a_download(item);
    const TrackedAsset& copy = is_sure ? address.fetch(context, address.is_from_data)
                                       : context.asset(address.request(false));
    if (is_sure || !copy.path.empty() || copy.failure.empty()) {
        item.file = {address.name(), copy.path, address.location};
        item.revision = copy.revision;
        item.address = {};
    }
}

// A row that names no file, and has no fallback, is left out.
void add_copy(const Slide& item, const RowName& row, double volume, std::vector<Slide>& slides,
              EvalContext& context) {
    Slide copy = item;
    yaml::Report report;
    item.bindings.apply(item.bindings.evaluate(context), slide_keys(copy), report);
    copy.repetition = {};
    copy.bindings = {};
    copy.scope = context.scope();
    copy.file = copy.address.file.value_or(copy.file);
    for (const std::filesystem::path& file : report.files) {
        copy.revision += context.asset({.file = file}).revision;
    }
    if (copy.may_be_download()) {
        take_download(copy, context);
    }

    const bool is_named = !copy.file.path.empty() || !copy.address.url.empty() || copy.web_page;
    if (!(is_named && add_file_or_stream(copy, volume, slides, report)) && copy.fallback) {
        copy.file = *copy.fallback;
        copy.page.reset();
        add_file_or_stream(copy, volume, slides, report);
    }
    note_bad_values(report, row, context);
}

}  // namespace

bool Slide::may_be_download() const {
    const std::string name = lowercase(address.name());
    const bool is_stream = lowercase(address.url).starts_with("rtsp") || name.ends_with(".m3u8") ||
                           name.ends_with(".mpd") || has_video_ending(name);
    return !address.url.empty() && (address.is_from_data || !is_stream);
}

std::string Slide::key() const {
    return fmt::format("{}#{}#{}", file.path.string(), page.value_or(1), revision);
}

Problem Slide::skipping(std::string_view cause) const {
    return {file.location, fmt::format("skipping {}: {}", quote(file.typed), cause)};
}

bool is_playlist_name(std::string_view name) {
    return !name.empty() && name.size() <= 64 &&
           lowercase(name).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") ==
               std::string::npos;
}

yaml::ValueType<std::string> playlist_name() {
    yaml::ValueType<std::string> kind = yaml::text();
    kind.name = "name";
    kind.is_fixed = true;
    kind.read = [](const yaml::Node& node, yaml::Report& /*report*/) {
        if (!is_playlist_name(node.text)) {
            yaml::reject(node, "a name such as main, of up to 64 letters, digits, '-' and '_'");
        }
        return node.text;
    };
    return kind;
}

yaml::ValueType<Slide> slide() {
    yaml::ValueType<Slide> kind = yaml::record(
        "paths, or { file, url, refresh, fallback, page, duration, priority, when, transition, "
        "for_each }, or { type: web, ... }",
        "an item", slide_keys);
    kind.read = read_slide;
    kind.print = [print = kind.print](yaml::Json& json, const Slide& item) {
        print(json, item);
        item.bindings.print(json);
    };
    const yaml::Schema web_item = [](yaml::Json& json) {
        Slide defaults{.web_page = std::make_shared<WebPageSpec>()};
        yaml::write_schema(json, slide_keys(defaults));
    };
    kind.schema =
        yaml::either_schema(yaml::text().schema, yaml::either_schema(kind.schema, web_item));
    kind.is_fixed = true;
    return kind;
}

void add_slide(Slide item, double volume, std::vector<Slide>& slides, yaml::Report& report) {
    if (item.depends_on_data()) {
        slides.push_back(std::move(item));
    } else if (!add_file_or_stream(item, volume, slides, report) && item.fallback) {
        item.file = *item.fallback;
        item.page.reset();
        add_file_or_stream(std::move(item), volume, slides, report);
    }
}

std::vector<Slide> slides_from_data(const std::vector<Slide>& items, double volume,
                                    EvalContext& context) {
    std::vector<Slide> slides;
    for (const Slide& item : items) {
        if (!item.depends_on_data()) {
            slides.push_back(item);
            slides.back().scope = context.scope();
            continue;
        }
        const std::vector<Scope> scopes = item.repetition.scopes(context);
        for (size_t index = 0; index < scopes.size() && slides.size() <= max_slides; ++index) {
            EvalContext row = context.nested(scopes[index]);
            add_copy(item, {nullptr, &item.repetition, index}, volume, slides, row);
            context.absorb(row);
        }
        if (slides.size() > max_slides) {
            context.note(
                {item.file.location, "warning: this slideshow plays only its first 10,000 items"});
            slides.resize(max_slides);
            break;
        }
    }
    return slides;
}

}  // namespace vitrine::ui
