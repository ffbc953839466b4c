#include "runtime/sources/fetch_job.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/sources/answer_checks.h"
#include "runtime/sources/http_get.h"
#include "ui/value/secrets.h"

namespace vitrine::runtime {
namespace {

CachedBody read_from_disk(const ui::Asset& file, const std::filesystem::path& replacement) {
    try {
        std::error_code ignored;
        const UniqueFd fd =
            open_regular_file(exists(replacement, ignored) ? replacement : file.path);
        struct stat status {};
        fstat(fd.get(), &status);
        return {.body = read_file(fd, max_source_mib),
                .obtained = Time(std::chrono::seconds(status.st_mtime))};
    } catch (const FileError& error) {
        file.fail(error.what());
    }
}

std::string charset_in(const std::string& content_type) {
    constexpr std::string_view label = "charset=";
    const size_t at = lowercase(content_type).find(label);
    std::string charset = at == std::string::npos ? "" : content_type.substr(at + label.size());
    std::erase(charset, '"');
    return charset.substr(0, charset.find(';'));
}

// Any other header may be a key, even if it is written out.
bool may_go_anywhere(const std::pair<std::string, std::string>& header) {
    const std::string name = lowercase(header.first);
    return (name == "user-agent" || name == "accept" || name == "accept-language") &&
           header.second.find("${") == std::string::npos;
}

// webcal:// stands for HTTPS, or for HTTP on a server that has no TLS.
HttpResponse ask_server(const FetchJob& job) {
    const ui::Source& source = job.source;
    HttpRequest request{
        .url = ui::with_secrets(source.url, ui::SecretUse::in_url, source.location),
        .timeout_ms =
            static_cast<long>(std::min<int64_t>(source.timeout.count() / 1000, INT32_MAX)),
        .max_bytes = max_source_mib << 20,
        .cancelled = job.cancelled.get(),
    };
    for (const auto& header : source.headers) {
        (may_go_anywhere(header) ? request.public_headers : request.headers)
            .push_back(ui::header_lines({header}, source.location).front());
    }
    const CachedBody* const known = job.before.copy.get();
    const Validators validators =
        known != nullptr ? Validators{known->etag, known->last_modified} : Validators();

    const std::string scheme = lowercase(request.url.substr(0, request.url.find(':')));
    if (scheme != "webcal" && scheme != "webcals") {
        return http_get(request, validators);
    }
    const std::string rest = request.url.substr(scheme.size());
    request.url = "https" + rest;
    HttpResponse response = http_get(request, validators);
    if (response.lacks_tls && scheme == "webcal" && request.headers.empty()) {
        request.url = "http" + rest;
        return http_get(request, validators);
    }
    return response;
}

CachedBody download(const FetchJob& job, FetchJob::Result& result) {
    HttpResponse response = ask_server(job);
    if (response.status == 304 && job.before.copy) {
        return *job.before.copy;
    }
    if (const std::string failure = failure_of(response); !failure.empty()) {
        result.pause = pause_after(response, job.source.refresh, job.now);
        throw FileError(failure);
    }
    if (trim(response.body).empty()) {
        throw FileError("the server sent an empty answer");
    }
    refuse_web_page(response.body, response.content_type);
    return {std::move(response.body),          response.etag, response.last_modified,
            charset_in(response.content_type), job.now,       response.content_type};
}

// An answer or a message is no file that the author could open, so its problems are put at the
// source.
std::vector<Problem> placed_in_layout(std::vector<Problem> problems, const ui::Source& source) {
    constexpr std::string_view label = "warning: ";
    if (source.file) {
        return problems;
    }
    for (Problem& problem : problems) {
        const FileLocation at = std::exchange(problem.location, source.location);
        const std::string place = at.line == 1 && at.column == 1
                                      ? ""
                                      : fmt::format(" at {}:{} of its {}", at.line, at.column,
                                                    source.url.empty() ? "message" : "answer");
        problem.message = problem.message.starts_with(label)
                              ? fmt::format("{}in the source {}{}: {}", label, quote(source.name),
                                            place, problem.message.substr(label.size()))
                              : fmt::format("cannot read the source {}{}: {}", quote(source.name),
                                            place, problem.message);
    }
    return problems;
}

void read_rows(const FetchJob& job, const CachedBody& copy, FetchJob::Result& result) {
    const ui::Source& source = job.source;
    ui::ReadContext reading{
        source.options,
        FileLocation::start_of(source.file ? source.file->path.string() : "source " + source.name),
        job.zone, job.now, copy.charset};
    result.format = source.format.value_or(format_of_answer(copy.body, copy.content_type));
    if (std::error_code ignored; result.format == ui::Format::workbook &&
                                 exists(job.replacement, ignored) &&
                                 !ui::looks_like_workbook(copy.body)) {
        result.format = ui::Format::csv;
    }
    std::shared_ptr<const ui::Table> table;
    try {
        table = std::make_shared<ui::Table>(ui::read_table(result.format, copy.body, reading));
    } catch (const BadInput& bad) {
        throw BadInput(placed_in_layout(bad.problems(), source));
    }
    if (!source.url.empty() && job.before.table) {
        refuse_other_columns(*job.before.table, *table, source);
    }
    result.table = std::move(table);
    result.warnings = placed_in_layout(std::move(reading.warnings), source);
}

std::optional<CachedBody> obtain(const FetchJob& job, FetchJob::Result& result) {
    switch (job.origin) {
    case FetchJob::Origin::cache:
        return load_cached(job.cache, job.source);
    case FetchJob::Origin::memory:
        return *job.before.copy;
    case FetchJob::Origin::outside:
        break;
    }
    if (!job.source.topic.empty()) {
        return CachedBody{.body = job.message, .obtained = job.now};
    }
    return job.source.file ? read_from_disk(*job.source.file, job.replacement)
                           : download(job, result);
}

}  // namespace

// Messages name a source, never its address, which may hold a secret. The cache is written only
// when the content changes, which spares an SD card.
FetchJob::Result FetchJob::run() const {
    Result result;
    try {
        std::optional<CachedBody> copy = obtain(*this, result);
        if (!copy) {
            return result;
        }
        const bool downloaded = origin == Origin::outside && !source.url.empty();
        result.confirmed =
            downloaded ? now : (origin == Origin::memory ? before.confirmed : copy->obtained);
        const bool changed = !before.copy || before.copy->body != copy->body;
        if (changed || origin == Origin::memory) {
            read_rows(*this, *copy, result);
        } else {
            result.table = before.table;
            result.format = before.format;
            result.warnings = before.warnings;
        }
        result.copy = std::make_shared<const CachedBody>(std::move(*copy));
        result.is_unsaved = before.is_unsaved || (downloaded && changed);
        if (downloaded && result.is_unsaved) {
            save_cached(cache, source, *result.copy);
            result.is_unsaved = false;
        }
    } catch (const BadInput& bad) {
        result.errors = bad.problems();
    } catch (const FileError& error) {
        result.errors = {{source.location, fmt::format("cannot read the source {}: {}",
                                                       quote(source.name), error.what())}};
    } catch (const std::system_error& error) {
        result.errors = {
            {source.location, fmt::format("warning: {}, so the source {} will not work offline",
                                          error.what(), quote(source.name))}};
    }
    return result;
}

}  // namespace vitrine::runtime
