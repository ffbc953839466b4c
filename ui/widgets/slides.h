#pragma once

#include "ui/model/motion.h"
#include "ui/model/repetition.h"
#include "ui/model/when.h"
#include "ui/video/clip.h"
#include "ui/web/page_spec.h"
#include "ui/widgets/media_address.h"

// The items of a slideshow: how they are read, and how they are made from data.
namespace vitrine::ui {

inline constexpr size_t max_slides = 10'000;

struct Slide {
    Asset file;
    std::optional<int> page;
    std::optional<Duration> duration;
    int priority = 0;
    When when;
    std::optional<Transition> transition;
    MediaAddress address;
    std::optional<Asset> fallback;
    Repetition repetition;
    Bindings bindings;
    std::shared_ptr<WebPageSpec> web_page;  // set for an item with `type: web`

    std::optional<Clip> clip;  // set once it is known to be a video
    bool is_broken = false;    // loading found that it cannot be decoded
    Scope scope;               // its row, if it was made from data
    uint64_t revision = 0;     // of its file, if that can change while the layout stays the same

    // Whether its address may be that of a file to download, and not of a stream.
    [[nodiscard]] bool may_be_download() const;

    [[nodiscard]] bool depends_on_data() const {
        return !repetition.empty() || !bindings.empty() || may_be_download();
    }

    // Its name in DrawServices::broken_slides.
    [[nodiscard]] std::string key() const;

    [[nodiscard]] Problem skipping(std::string_view cause) const;
};

// A name of a list that the owner edits has 1 to 64 letters, digits, '-' and '_'.
[[nodiscard]] bool is_playlist_name(std::string_view name);
[[nodiscard]] yaml::ValueType<std::string> playlist_name();

// A bare path is an item too.
[[nodiscard]] yaml::ValueType<Slide> slide();

// Appends an item, or each page of a PDF, or warns that it is skipped. A file is not read until its
// turn nears, except for a PDF's pages and a video's length. An item that depends on data is
// appended as it is.
void add_slide(Slide item, double volume, std::vector<Slide>& slides, yaml::Report& report);

// Replaces each item that depends on data with the slides that it now stands for.
[[nodiscard]] std::vector<Slide> slides_from_data(const std::vector<Slide>& items, double volume,
                                                  EvalContext& context);

}  // namespace vitrine::ui
