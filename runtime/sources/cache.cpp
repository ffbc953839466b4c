#include "runtime/sources/cache.h"

#include <fmt/core.h>
#include <glib.h>

#include "base/digest.h"
#include "base/environment.h"
#include "base/file.h"
#include "base/strings.h"

namespace vitrine::runtime {
namespace {

constexpr std::string_view first_line = "vitrine cache 1";

// Named by the request as typed, so no secret goes into the name.
std::filesystem::path cache_file(const std::filesystem::path& folder, const ui::Source& source) {
    std::string request = source.url;
    for (const auto& [name, value] : source.headers) {
        request += fmt::format("\n{}: {}", name, value);
    }
    return folder / sha256(request);
}

}  // namespace

std::filesystem::path default_cache_folder() {
    const std::filesystem::path given = environment_variable("CACHE_DIRECTORY");
    return given.empty() ? std::filesystem::path(g_get_user_cache_dir()) / "vitrine" : given;
}

std::optional<CachedBody> load_cached(const std::filesystem::path& folder,
                                      const ui::Source& source) {
    std::string content;
    try {
        content = read_file(cache_file(folder, source), max_source_mib + 1);
    } catch (const FileError&) {
        return std::nullopt;
    }
    std::string_view rest = content;
    const auto line = [&] {
        const std::string_view text = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(text.size() + 1, rest.size()));
        return std::string(text);
    };
    if (line() != first_line) {
        return std::nullopt;
    }
    const std::optional<Time> obtained = ui::parse_rfc3339(line());
    CachedBody copy{.etag = line(),
                    .last_modified = line(),
                    .charset = line(),
                    .obtained = obtained.value_or(Time())};
    const std::optional<double> size = parse_number(line());
    const bool complete = size == static_cast<double>(rest.size());
    copy.body = rest;
    return obtained && complete ? std::optional(std::move(copy)) : std::nullopt;
}

void save_cached(const std::filesystem::path& folder, const ui::Source& source,
                 const CachedBody& copy) {
    g_mkdir_with_parents(folder.c_str(), 0700);
    const std::string obtained =
        ui::Locale().format("%FT%TZ", copy.obtained, *ui::TimeZone::find("UTC"));
    replace_file(cache_file(folder, source),
                 fmt::format("{}\n{}\n{}\n{}\n{}\n{}\n{}", first_line, obtained, copy.etag,
                             copy.last_modified, copy.charset, copy.body.size(), copy.body),
                 Durability::survives_power_cut);
}

}  // namespace vitrine::runtime
