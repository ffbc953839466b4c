#pragma once

#include "runtime/net/json.h"
#include "runtime/uploads/media_probe.h"
#include "ui/widgets/slides.h"

namespace vitrine::runtime {

// A file in a list that the owner edits.
struct UploadedItem {
    std::string name;  // It is only ever text. The file is named by `id`.
    std::string id;
    uint64_t bytes = 0;
    MediaFacts facts;
    std::optional<Duration> duration;
    Json when;  // as the owner sent it, or null
};

// Throws BadInput for a name that is empty, long or not plain text, or that looks like a path.
void check_item_name(const std::string& name);

// These read the values of a request as a layout's keys are read. Null gives the default. They
// throw BadInput.
[[nodiscard]] std::optional<Duration> duration_in_item(const Json& value);
[[nodiscard]] ui::When schedule_in_item(const Json& value);

// The form in which an item is stored. Reading throws Json::exception or BadInput.
[[nodiscard]] Json stored_form_of(const UploadedItem& item);
[[nodiscard]] UploadedItem read_stored_item(const Json& json);

// Appends the item's slide, or one for each page of a PDF.
void add_slides(const UploadedItem& item, const std::filesystem::path& file,
                std::vector<ui::Slide>& slides);

}  // namespace vitrine::runtime
