#include "runtime/sources/fetch_job.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/module.h"
#include "base/strings.h"
#include "runtime/net/http_module.h"
#include "ui/value/secrets.h"

namespace vitrine::runtime {
namespace {

CachedBody read_from_disk(const ui::Asset& file) {
    try {
        const UniqueFd fd = open_regular_file(file.path);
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

// Redirects are not followed with the author's headers, which would take their secrets elsewhere.
CachedBody download(const FetchJob& job) {
    const ui::Source& source = job.source;
    const CachedBody* const known = job.before.copy.get();
    HttpRequest request{
        .url = ui::with_secrets(source.url, ui::SecretUse::in_url, source.location),
        .headers = ui::header_lines(source.headers, source.location),
        .follow_redirects = source.headers.empty(),
        .timeout_ms =
            static_cast<long>(std::min<int64_t>(source.timeout.count() / 1000, INT32_MAX)),
        .max_bytes = max_source_mib << 20,
        .cancelled = job.cancelled.get(),
    };
    if (known != nullptr && !known->etag.empty()) {
        request.headers.push_back("If-None-Match: " + known->etag);
    } else if (known != nullptr && !known->last_modified.empty()) {
        request.headers.push_back("If-Modified-Since: " + known->last_modified);
    }

    HttpResponse response;
    load_module<HttpModule>().send(request, response);
    if (response.status == 304 && known != nullptr) {
        return *known;
    }
    if (response.status != 200) {
        const bool redirected = response.status / 100 == 3 && !request.follow_redirects;
        throw FileError(response.status == 0
                            ? response.error
                            : fmt::format("the server answered {}{}", response.status,
                                          redirected
                                              ? ", and a source with headers follows no redirects"
                                              : ""));
    }
    return {std::move(response.body), response.etag, response.last_modified,
            charset_in(response.content_type), job.now};
}

std::optional<CachedBody> obtain(const FetchJob& job) {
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
    return job.source.file ? read_from_disk(*job.source.file) : download(job);
}

}  // namespace

// Messages name a source, never its address, which may hold a secret. The cache is written only
// when the content changes, which spares an SD card.
FetchJob::Result FetchJob::run() const {
    Result result;
    try {
        std::optional<CachedBody> copy = obtain(*this);
        if (!copy) {
            return result;
        }
        const bool downloaded = origin == Origin::outside && !source.url.empty();
        result.confirmed =
            downloaded ? now : (origin == Origin::memory ? before.confirmed : copy->obtained);
        const bool changed = !before.copy || before.copy->body != copy->body;

        ui::ReadContext reading{source.options,
                                FileLocation::start_of(source.file ? source.file->path.string()
                                                                   : "source " + source.name),
                                zone, now, copy->charset};
        result.table = changed || origin == Origin::memory
                           ? std::make_shared<const ui::Table>(
                                 ui::read_table(*source.format, copy->body, reading))
                           : before.table;
        result.warnings = std::move(reading.warnings);
        result.copy = std::make_shared<const CachedBody>(std::move(*copy));
        if (downloaded && changed) {
            save_cached(cache, source, *result.copy);
        }
    } catch (const BadInput& bad) {
        result.errors = bad.problems();
    } catch (const FileError& error) {
        result.errors = {{source.location, fmt::format("cannot read the source {}: {}",
                                                       quote(source.name), error.what())}};
    } catch (const std::system_error& error) {
        result.warnings.push_back({source.location, fmt::format("warning: {}", error.what())});
    }
    return result;
}

}  // namespace vitrine::runtime
