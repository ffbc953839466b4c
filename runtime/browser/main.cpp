// The browser process, which shows one page to the sign at the other end of its standard input.
// systemd starts one for each connection to vitrine-web.socket. A sign that runs from a shell
// starts it itself.

#include <fcntl.h>
#include <fmt/core.h>
#include <glib-unix.h>
#include <poll.h>
#include <sys/resource.h>

#include "base/timer_fd.h"
#include "runtime/browser/certificates.h"
#include "runtime/browser/page.h"

namespace vitrine::browser {
namespace {

// WebKit's own processes must not inherit the socket.
int take_standard_input() {
    const int socket = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3);
    const UniqueFd nothing(open("/dev/null", O_RDONLY | O_CLOEXEC));
    dup2(nothing.get(), STDIN_FILENO);
    return socket;
}

// The browser has no device, so WebKit paints with the CPU wherever it runs.
void prepare_environment(const web::PageRequest& request) {
    g_setenv("LIBGL_ALWAYS_SOFTWARE", "true", TRUE);
    g_setenv("WEBKIT_SKIA_ENABLE_CPU_RENDERING", "1", TRUE);

    // Nor has it a desktop, whose settings and buses WebKit would look for.
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    g_setenv("WEBKIT_A11Y_BUS_ADDRESS", "", TRUE);
    g_setenv("AT_SPI_BUS_ADDRESS", "disabled:", TRUE);
    if (!request.time_zone.empty()) {
        g_setenv("TZ", request.time_zone.c_str(), TRUE);
    }
    if (!request.certificates.empty()) {
        replace_trusted_certificates(request.certificates);
    }
}

// WebKit's processes end with this one, so there is nothing to close.
gboolean on_packet(int socket, GIOCondition /*condition*/, void* page) {
    const std::optional<web::Packet> packet = web::receive_packet(socket);
    if (!packet) {
        _exit(0);
    }
    static_cast<Page*>(page)->handle(*packet);
    return G_SOURCE_CONTINUE;
}

int serve(const SignLink& sign) {
    pollfd first{sign.fd(), POLLIN};
    poll(&first, 1, -1);
    std::vector<UniqueFd> files;
    const std::optional<web::Packet> open = web::receive_packet(sign.fd(), &files);
    if (!open) {
        return 0;
    }
    if (open->amount != web::protocol_version || files.size() != 2) {
        sign.fail(
            "the web module belongs to another version of Vitrine; install both from one version, "
            "and restart the sign");
    }
    try {
        const web::PageRequest request = web::read_request(files[0]);
        const web::SharedPicture picture(request.size, std::move(files[1]));
        files.clear();
        prepare_environment(request);

        // When the CPU is short, the sign's own frames come first.
        constexpr int niceness = 10;
        setpriority(PRIO_PROCESS, 0, niceness);

        Page page(sign, request, picture);
        g_unix_fd_add(sign.fd(), static_cast<GIOCondition>(G_IO_IN | G_IO_HUP), on_packet, &page);
        g_main_loop_run(g_main_loop_new(nullptr, FALSE));
    } catch (const std::exception& error) {
        sign.fail(error.what());
    }
    return 0;
}

}  // namespace
}  // namespace vitrine::browser

int main(int count, char** arguments) {
    using namespace vitrine::browser;
    if (count == 2 && std::string_view(arguments[1]) == "--version") {
        fmt::print("WPE WebKit {}.{}.{} on {}\n", webkit_get_major_version(),
                   webkit_get_minor_version(), webkit_get_micro_version(), window_system_name());
        return 0;
    }
    if (count != 1 || isatty(STDIN_FILENO) != 0) {
        fmt::print(stderr, "vitrine-browser is started by a sign that shows a web page\n");
        return 2;
    }
    return serve(SignLink(take_standard_input()));
}
