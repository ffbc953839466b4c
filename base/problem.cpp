#include "base/problem.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace vitrine {
namespace {

auto sort_key(const Problem& problem) {
    const std::string_view file =
        problem.location.file ? *problem.location.file : std::string_view();
    return std::tuple(file, problem.location.line, problem.location.column,
                      std::string_view(problem.message));
}

const std::vector<Problem>& tidy(std::vector<Problem>& problems) {
    std::sort(problems.begin(), problems.end(),
              [](const Problem& a, const Problem& b) { return sort_key(a) < sort_key(b); });
    const auto repeats =
        std::unique(problems.begin(), problems.end(),
                    [](const Problem& a, const Problem& b) { return sort_key(a) == sort_key(b); });
    problems.erase(repeats, problems.end());
    return problems;
}

}  // namespace

FileLocation FileLocation::start_of(std::string file) {
    return {std::make_shared<const std::string>(std::move(file))};
}

FileLocation FileLocation::at(int other_line, int other_column) const {
    return {file, other_line, other_column, access_policy};
}

std::string Problem::text() const {
    if (!location.file) {
        return message;
    }
    return fmt::format("{}:{}:{}: {}", *location.file, location.line, location.column, message);
}

BadInput::BadInput(FileLocation location, std::string message)
    : BadInput(std::vector<Problem>{{std::move(location), std::move(message)}}) {}

BadInput::BadInput(std::vector<Problem> problems)
    : std::runtime_error(tidy(problems).at(0).text()), problems_(std::move(problems)) {}

}  // namespace vitrine
