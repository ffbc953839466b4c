#include "runtime/sources/picture_job.h"

#include <fmt/core.h>

#include "base/digest.h"
#include "base/file.h"
#include "runtime/sources/address_trust.h"
#include "ui/image/file_type.h"
#include "ui/image/image.h"
#include "ui/video/clip.h"

namespace vitrine::runtime {
namespace {

// People and feeds leave spaces and accents in a path, as browsers let them.
std::string with_path_escaped(std::string_view url) {
    const size_t path = url.find('/', url.find("//") + 2);
    std::string escaped(url.substr(0, path));
    for (const unsigned char byte : url.substr(escaped.size())) {
        escaped += byte <= ' ' || byte >= 0x7f ? fmt::format("%{:02X}", byte)
                                               : std::string(1, static_cast<char>(byte));
    }
    return escaped;
}

bool is_wanted(std::string_view start, const ui::AssetRequest& request) {
    const ui::FileType type = ui::file_type_of(start);
    return ui::is_picture(type) || (request.may_be_video && type == ui::FileType::video);
}

// An address from data gets no secret and no header of its source, whatever its host.
HttpResponse request_picture(const PictureJob& job) {
    const ui::AssetRequest& asset = job.request;
    const bool is_from_data = !asset.written.empty();
    HttpRequest request{
        .url = with_path_escaped(
            is_from_data ? asset.url
                         : ui::with_secrets(asset.url, ui::SecretUse::in_url, asset.location)),
        .timeout_ms = 60'000,
        .max_bytes = max_download_mib << 20,
        .cancelled = job.cancelled,
        .wants = [&](std::string_view start) { return is_wanted(start, asset); },
    };
    if (is_from_data) {
        request.private_hosts = private_hosts_for(asset, *job.layout, *job.data);
    }
    return http_get(std::move(request), job.before ? job.before->validators : Validators());
}

CachedPicture keep_picture(const PictureJob& job, const HttpResponse& response) {
    CachedPicture picture{.validators = {response.etag, response.last_modified},
                          .digest = sha256(response.body),
                          .is_video = ui::file_type_of(response.body) == ui::FileType::video};
    if (job.before && job.before->digest == picture.digest) {
        picture.path = job.before->path;
        return picture;
    }
    return job.cache->store(job.name, response.body, picture, job.in_use,
                            [&](const std::filesystem::path& draft) {
                                picture.is_video ? ui::Clip{.file = ui::Asset{"", draft}}.measure()
                                                 : ui::Image(draft).verify();
                            });
}

}  // namespace

PictureJob::Result PictureJob::run() const {
    const Duration after_bad_content = std::min<Duration>(request.refresh, std::chrono::hours(1));
    Result result{before};
    try {
        const HttpResponse response = request_picture(*this);
        if (response.is_forbidden) {
            return {.failure =
                        "the address comes from data and leads to a private network; to allow "
                        "that, add the host to allow_hosts",
                    .pause = after_bad_content};
        }
        if (response.status == 304 && before) {
            return result;
        }
        if (result.failure = failure_of(response); !result.failure.empty()) {
            result.pause = pause_after(response, request.refresh, now);
            return result;
        }
        result.pause = after_bad_content;
        if (!is_wanted(response.body, request)) {
            throw FileError(request.may_be_video ? "the server sent no picture or video file"
                                                 : "the server sent no picture");
        }
        return {keep_picture(*this, response)};
    } catch (const std::runtime_error& error) {
        result.failure = error.what();
    }
    return result;
}

}  // namespace vitrine::runtime
