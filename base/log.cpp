#include "base/log.h"

#include <sys/stat.h>

#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "base/repeat_limiter.h"
#include "base/strings.h"

namespace vitrine {
namespace {

// The variable alone does not tell, as a process whose output was redirected inherits it too.
bool stderr_is_journal() {
    const char* const stream = secure_getenv("JOURNAL_STREAM");
    struct stat status {};
    return stream != nullptr && fstat(STDERR_FILENO, &status) == 0 &&
           stream == fmt::format("{}:{}", status.st_dev, status.st_ino);
}

// The journal names the program itself.
std::string journal_entry(std::string_view line, Priority priority) {
    static std::mutex mutex;
    static RepeatLimiter repeats;

    constexpr std::string_view name = "vitrine: ";
    line.remove_prefix(line.starts_with(name) ? name.size() : 0);

    const std::scoped_lock lock(mutex);
    const std::optional<std::string> text = repeats.admit(std::string(line), monotonic_now());
    return text ? fmt::format("<{}>{}\n", static_cast<int>(priority), *text) : "";
}

}  // namespace

void log_line(std::string_view line, Priority priority) {
    static const bool to_journal = stderr_is_journal();
    const std::string safe = escape_controls(line);
    const std::string text = to_journal ? journal_entry(safe, priority) : safe + '\n';
    std::fwrite(text.data(), 1, text.size(), stderr);
}

void log_problems(std::span<const Problem> problems, Priority priority) {
    for (const Problem& problem : problems) {
        log_line(problem.text(), priority);
    }
}

}  // namespace vitrine
