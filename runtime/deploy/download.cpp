#include "runtime/deploy/download.h"

#include <fcntl.h>
#include <fmt/core.h>

#include "base/file.h"
#include "base/module.h"
#include "base/problem.h"
#include "base/timer_fd.h"
#include "runtime/net/http_module.h"

namespace vitrine::runtime {
namespace {

// The free space is checked first, because a full disk would harm other programs too.
void require_room(const std::filesystem::path& folder, uint64_t bytes) {
    if (const uint64_t available = std::filesystem::space(folder).available; available < bytes) {
        throw std::runtime_error(
            fmt::format("the disk is full: the bundle needs {} KiB more, and {} are free",
                        bytes >> 10, available >> 10));
    }
}

}  // namespace

void download_bundle(const DesiredRelease& desired, const std::filesystem::path& file,
                     const std::string& ca_file, const std::atomic<bool>& cancelled,
                     const std::function<void(int)>& on_progress) {
    create_directories(file.parent_path());
    const UniqueFd part =
        checked_fd(open(file.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600),
                   "cannot store the bundle");
    uint64_t have = file_size(file);
    if (have >= desired.size) {
        return;
    }
    require_room(file.parent_path(), 2 * desired.size - have);

    std::exception_ptr failure;
    int told = -1;
    HttpRequest request{
        .url = desired.url, .cancelled = &cancelled, .ca_file = ca_file, .from = have};
    request.take = [&](std::string_view bytes, uint64_t offset) {
        try {
            if (offset + bytes.size() > desired.size) {
                throw BadInput({},
                               "the bundle is refused: the server sends more than was announced");
            }
            if (offset != have) {
                resize_file(file, offset);  // The server cannot resume.
            }
            write_all(part, bytes, "the bundle");
            have = offset + bytes.size();
            if (const auto percent = static_cast<int>(20 * have / desired.size * 5);
                std::exchange(told, percent) != percent) {
                on_progress(percent);
            }
        } catch (const std::runtime_error&) {
            failure = std::current_exception();
        }
        return !failure;
    };

    HttpResponse response;
    load_module<HttpModule>().send(request, response);
    if (failure) {
        std::rethrow_exception(failure);
    }
    if (have < desired.size) {
        // The server has sent all that it has, so its file is not the announced one.
        constexpr long past_the_end = 416;
        const bool shorter = response.status / 100 == 2 || response.status == past_the_end;
        if (shorter) {
            resize_file(file, 0);
        }
        const std::string cause = shorter ? "the server has a shorter file than was announced"
                                          : fmt::format("the server answered {}", response.status);
        throw std::runtime_error("cannot download the bundle: " +
                                 (response.error.empty() ? cause : response.error));
    }
}

}  // namespace vitrine::runtime
