#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace vitrine {

struct AccessPolicy;

// A position in a user's file. Lines and columns count from 1, and columns count characters.
struct FileLocation {
    std::shared_ptr<const std::string> file;  // as typed; null for the command line
    int line = 1;
    int column = 1;

    // What the text at this place may refer to, if it came over the network.
    std::shared_ptr<const AccessPolicy> access_policy;

    [[nodiscard]] static FileLocation start_of(std::string file);
    [[nodiscard]] FileLocation at(int other_line, int other_column) const;
};

struct Problem {
    FileLocation location;
    std::string message;  // what is wrong, and what would be right

    // "FILE:LINE:COLUMN: message"
    [[nodiscard]] std::string text() const;
};

// Input that the user must mend. It ends a command with status 2.
class BadInput : public std::runtime_error {
public:
    BadInput(FileLocation location, std::string message);

    // Sorts the problems by place and drops repeats, which aliases cause.
    explicit BadInput(std::vector<Problem> problems);

    [[nodiscard]] const std::vector<Problem>& problems() const { return problems_; }

private:
    std::vector<Problem> problems_;
};

}  // namespace vitrine
