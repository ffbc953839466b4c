#include <fmt/core.h>

#include "base/file.h"
#include "base/source_limits.h"
#include "base/strings.h"
#include "runtime/api/route_groups.h"
#include "runtime/sources/replacements.h"

namespace vitrine::runtime {
namespace {

namespace fs = std::filesystem;

// Several sources may read one file, such as the sheets of a workbook.
struct OfferedFile {
    ui::Asset original;
    fs::path replacement;
    std::vector<FetchJob> readers;
};

OfferedFile find_offered(const ControlContext& control, const std::string& name) {
    const std::vector<const ui::Source*> sources = control.sign.layout()->all_sources();
    const auto found = std::ranges::find_if(sources, [&](const ui::Source* source) {
        return source->is_replaceable && source->name == name;
    });
    if (found == sources.end()) {
        throw Refusal(
            404, fmt::format("the layout has no source {} with `replaceable: true`", quote(name)));
    }
    OfferedFile offered{*(*found)->file, replacement_path(control.state.replacements(), **found)};
    const ui::SourceSnapshot& data = *control.sign.inputs().data;
    for (const ui::Source* source : sources) {
        if (source->file && source->file->path == offered.original.path) {
            FetchJob& job = offered.readers.emplace_back(
                FetchJob{*source, control.sign.layout()->environment().zone, control.now});
            job.before.table = data.contains(source->id) ? data.at(source->id).table : nullptr;
        }
    }
    return offered;
}

OfferedFile offered_file(const ControlContext& control, const ApiRequest& request) {
    return control.mailbox.ask([&] { return find_offered(control, request.parts[0]); });
}

size_t row_count(const ui::SourceSnapshot& data, const ui::Source& source) {
    const auto found = data.find(source.id);
    return found != data.end() && found->second.table ? found->second.table->rows.size() : 0;
}

WebResponse list_files(const ControlContext& control, const ApiRequest& /*request*/) {
    const auto [layout, data] = control.mailbox.ask(
        [&] { return std::pair(control.sign.layout(), control.sign.inputs().data); });
    std::set<fs::path> seen;
    Json files = Json::array();
    for (const ui::Source* source : layout->all_sources()) {
        if (source->is_replaceable && seen.insert(source->file->path).second) {
            files.push_back(
                {{"name", source->name},
                 {"file", source->file->path.filename().string()},
                 {"rows", row_count(*data, *source)},
                 {"replaced", exists(replacement_path(control.state.replacements(), *source))}});
        }
    }
    return json_response({{"files", files}, {"largest_upload", max_source_mib << 20}});
}

WebResponse get_file(const ControlContext& control, const ApiRequest& request) {
    const OfferedFile offered = offered_file(control, request);
    const fs::path& path =
        exists(offered.replacement) ? offered.replacement : offered.original.path;
    return {200,
            "application/octet-stream",
            read_file(path, max_source_mib),
            {{"Content-Disposition", "attachment"}}};
}

RequestHandler put_file(const ControlContext& control, const ApiRequest& request) {
    return receive_file(request, control.state, max_source_mib << 20,
                        [offered = offered_file(control, request)](IncomingFile& file) {
                            Json warnings = Json::array();
                            for (const FetchJob& reader : offered.readers) {
                                for (const Problem& one : try_replacement(reader, file.path())) {
                                    warnings.push_back(one.text());
                                }
                            }
                            file.flush();
                            file.move_to(offered.replacement);
                            return json_response({{"warnings", warnings}});
                        });
}

WebResponse delete_file(const ControlContext& control, const ApiRequest& request) {
    if (fs::remove(offered_file(control, request).replacement)) {
        flush_to_disk(control.state.replacements());
    }
    return {204};
}

}  // namespace

Routes file_routes(const ControlContext& control) {
    const auto bound = [&](auto* answer) { return std::bind_front(answer, std::cref(control)); };
    return {
        {"GET", "/v1/files", without_body(bound(list_files))},
        {"GET", "/v1/files/{name}", without_body(bound(get_file)), Route::Kind::heavy},
        {"PUT", "/v1/files/{name}", bound(put_file)},
        {"DELETE", "/v1/files/{name}", without_body(bound(delete_file))},
    };
}

}  // namespace vitrine::runtime
