#include "runtime/preview/editor.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/strings.h"
#include "runtime/preview/text_file.h"
#include "runtime/preview/views.h"
#include "ui/loader/load_layout.h"

namespace vitrine::runtime {
namespace {

bool has_text_ending(const std::filesystem::path& file) {
    static const std::set<std::string> endings{".yaml", ".yml", ".json", ".csv", ".tsv",
                                               ".txt",  ".ics", ".xml",  ".rss", ".atom"};
    return endings.contains(lowercase(file.extension().string()));
}

// A draft is UTF-8, whatever its file is.
void check_data_drafts(const ui::Layout& layout, std::vector<Problem>& problems) {
    for (const ui::Source* source : layout.all_sources()) {
        const std::string* const draft =
            source->file ? yaml::DraftScope::draft_of(source->file->path) : nullptr;
        if (draft == nullptr || !source->format) {
            continue;
        }
        ui::ReadOptions options = source->options;
        options.encoding.clear();
        ui::ReadContext reading{options, FileLocation::start_of(source->file->path),
                                layout.environment().zone,
                                std::chrono::floor<Duration>(std::chrono::system_clock::now())};
        try {
            std::ignore = ui::read_table(*source->format, *draft, reading);
        } catch (const BadInput& bad) {
            reading.warnings = bad.problems();
        }
        problems.insert(problems.end(), reading.warnings.begin(), reading.warnings.end());
    }
}

}  // namespace

Editor::Editor(const std::filesystem::path& layout_file)
    : layout_file_(layout_file),
      paths_{{layout_file.lexically_normal(), layout_file}},
      listed_{layout_file.lexically_normal()} {}

WebResponse Editor::answer(const std::string& action, const Json& body) {
    if (action == "list") {
        return json_response(list());
    }
    if (action == "check") {
        return json_response(check(body));
    }
    if (action == "save") {
        return save(body);
    }
    if (action == "read") {
        const TextFile file = read_text_file(path_of(text_in(body, "name")));
        return json_response(
            {{"text", file.text}, {"revision", file.revision}, {"refusal", file.refusal}});
    }
    return error_response(404, "there is no such action");
}

// A file that has changed may name other files.
Json Editor::list() {
    if (describe_files() != last_listing_) {
        load(drafts_);
        last_listing_ = describe_files();
    }
    return {{"files", last_listing_}};
}

Json Editor::check(const Json& body) {
    drafts_.clear();
    for (const auto& [name, text] : body.items()) {
        drafts_[name] = text_in(body, name.c_str());
    }
    const std::vector<Problem> problems = load(drafts_);
    const yaml::DraftScope scope(drafts_);
    return {{"problems", problems_as_json(problems)}};
}

WebResponse Editor::save(const Json& body) {
    const std::string name = text_in(body, "name");
    const std::optional<std::string> revision =
        save_text_file(path_of(name), text_in(body, "text"), text_in(body, "revision"));
    if (!revision) {
        return error_response(409, "it has changed on disk");
    }
    drafts_.erase(name);
    return json_response({{"revision", *revision}});
}

// A layout with a mistake may not be read to its end, so the files of the last one stay listed.
std::vector<Problem> Editor::load(const yaml::Drafts& drafts) {
    const yaml::DraftScope scope(drafts);
    std::vector<std::filesystem::path> files;
    std::vector<Problem> problems;
    try {
        const auto layout = ui::load_layout(layout_file_, ui::AssetCheck::headers, &files);
        problems = layout->warnings;
        check_data_drafts(*layout, problems);
        for (const ui::Source* source : layout->all_sources()) {
            const std::string encoding = lowercase(source->options.encoding);
            if (source->file && (encoding.empty() || encoding.starts_with("utf"))) {
                files.push_back(source->file->path);
            }
        }
        listed_.resize(1);
    } catch (const BadInput& bad) {
        problems = bad.problems();
        const auto is_missing = [&](const std::string& name) {
            std::error_code ignored;
            return !exists(paths_.at(name), ignored);
        };
        listed_.erase(std::remove_if(listed_.begin() + 1, listed_.end(), is_missing),
                      listed_.end());
    }
    for (const std::filesystem::path& file : files) {
        const std::string name = file.lexically_normal();
        if (has_text_ending(file) && std::ranges::count(listed_, name) == 0) {
            paths_.try_emplace(name, file);
            listed_.push_back(name);
        }
    }
    return problems;
}

const std::filesystem::path& Editor::path_of(const std::string& name) const {
    const auto found = paths_.find(name);
    if (found == paths_.end()) {
        throw BadInput({}, fmt::format("{} is not a text file of the layout", quote(name)));
    }
    return found->second;
}

Json Editor::describe_files() const {
    const std::filesystem::path folder = layout_file_.lexically_normal().parent_path();
    Json all = Json::array();
    for (const std::string& name : listed_) {
        const std::string label = std::filesystem::path(name).lexically_proximate(folder);
        const TextFile file = read_text_file(paths_.at(name));
        all.push_back({{"name", name},
                       {"label", label},
                       {"revision", file.revision},
                       {"refusal", file.refusal}});
    }
    return all;
}

}  // namespace vitrine::runtime
