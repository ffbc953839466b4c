#include "runtime/preview/local_clients.h"

#include <fmt/core.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "base/file.h"

namespace vitrine::runtime {

// The columns are those of proc_net(5). A socket that was closed is listed as root's, and can no
// longer read an answer.
bool all_clients_are_ours(uint16_t port) {
    if (!std::ifstream("/proc/net/tcp")) {
        throw FileError("/proc/net/tcp cannot be read, so it is not known whose browser this is");
    }
    const std::string ending = fmt::format(":{:04X}", port);
    for (const char* name : {"/proc/net/tcp", "/proc/net/tcp6"}) {
        std::ifstream table(name);
        for (std::string line; std::getline(table, line);) {
            std::istringstream columns(line);
            std::string other;
            std::string remote;
            uid_t user = 0;
            columns >> other >> other >> remote >> other >> other >> other >> other >> user;
            if (remote.ends_with(ending) && user != 0 && user != geteuid()) {
                return false;
            }
        }
    }
    return true;
}

}  // namespace vitrine::runtime
