#include "ui/widgets/slides.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "base/file.h"
#include "base/strings.h"
#include "ui/image/image.h"
#include "ui/widgets/slide_files.h"

namespace vitrine::ui {
namespace {

yaml::Keys slide_keys(Slide& slide) {
    return yaml::Keys{
               key("file", slide.file, asset(), "A picture or a video"),
               key("url", slide.url, stream_address(), "A stream, in place of that"),
               key("page", slide.page, yaml::integer(1, 100'000),
                   "Which page of a PDF to show. Default: each in turn"),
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
    item.bindings = read_repeatable(node, slide_keys(item), "an item", report);
    if ((node.find("file") == nullptr) == (node.find("url") == nullptr)) {
        throw BadInput(node.location, "an item needs one of file and url");
    }
    item.file.location = item.file.path.empty() ? node.location : item.file.location;
    return item;
}

void measure_video(Slide& item, double volume) {
    item.clip = {item.url.empty() ? std::optional(item.file) : std::nullopt, item.url,
                 item.file.location, volume};
    item.clip->measure();
    item.duration = item.duration || !item.url.empty() ? item.duration : item.clip->length;
}

// A row that names no file is left out.
void add_copy(const Slide& item, const RowName& row, double volume, std::vector<Slide>& slides,
              EvalContext& context) {
    Slide copy = item;
    yaml::Report report;
    item.bindings.apply(item.bindings.evaluate(context), slide_keys(copy), report);
    copy.repetition = {};
    copy.bindings = {};
    copy.scope = context.scope();
    if (!copy.file.path.empty() || !copy.url.empty()) {
        add_slide(std::move(copy), volume, slides, report);
    }
    note_bad_values(report, row, context);
}

}  // namespace

std::string Slide::key() const {
    return fmt::format("{}#{}", file.path.string(), page.value_or(1));
}

Problem Slide::skipping(std::string_view cause) const {
    return {file.location, fmt::format("skipping {}: {}", quote(file.typed), cause)};
}

yaml::ValueType<Slide> slide() {
    yaml::ValueType<Slide> kind = yaml::record(
        "paths, or { file, url, page, duration, priority, when, transition, for_each }", "an item",
        slide_keys);
    kind.read = read_slide;
    kind.print = [print = kind.print](yaml::Json& json, const Slide& item) {
        print(json, item);
        item.bindings.print(json);
    };
    kind.schema = yaml::either_schema(yaml::text().schema, kind.schema);
    kind.is_fixed = true;
    return kind;
}

std::vector<Slide> slides_in(const Asset& folder, yaml::Report& report) {
    std::vector<Slide> slides;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder.path, error)) {
        const std::string name = entry.path().filename();
        if (is_slide(name) && slides.size() <= max_slides) {
            slides.push_back({{folder.typed + '/' + name, entry.path(), folder.location}});
        }
    }
    if (error) {
        folder.fail(error.message());
    }
    if (slides.empty()) {
        report.warn(folder.location,
                    fmt::format("there are no pictures in {}", quote(folder.typed)));
    }
    std::sort(slides.begin(), slides.end(), [](const Slide& a, const Slide& b) {
        return strverscmp(a.file.typed.c_str(), b.file.typed.c_str()) < 0;
    });
    return slides;
}

void add_slide(Slide item, double volume, std::vector<Slide>& slides, yaml::Report& report) {
    try {
        if (item.depends_on_data()) {
            slides.push_back(std::move(item));
        } else if (!item.url.empty() || has_video_ending(item.file.path)) {
            measure_video(item, volume);
            slides.push_back(std::move(item));
        } else {
            std::ignore = open_regular_file(item.file.path);
            const bool all_pages =
                !item.page && lowercase(item.file.path.extension().string()) == ".pdf";
            const int count = all_pages ? Image(item.file.path).page_count() : 1;
            for (int page = 1; page <= count && slides.size() <= max_slides; ++page) {
                item.page = all_pages ? page : item.page;
                slides.push_back(item);
            }
        }
    } catch (const FileError& error) {
        report.warn(item.file.location, item.skipping(error.what()).message);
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
