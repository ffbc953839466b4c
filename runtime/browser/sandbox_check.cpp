#include "runtime/browser/sandbox_check.h"

#include <filesystem>
#include <fstream>

namespace vitrine::browser {

bool runs_without_sandbox() {
    std::error_code ignored;
    for (const auto& thread : std::filesystem::directory_iterator("/proc/self/task", ignored)) {
        std::ifstream children(thread.path() / "children");
        for (std::string child; children >> child;) {
            std::string name;
            std::ifstream("/proc/" + child + "/comm") >> name;
            if (name == "WPEWebProcess") {
                return true;
            }
        }
    }
    return false;
}

}  // namespace vitrine::browser
