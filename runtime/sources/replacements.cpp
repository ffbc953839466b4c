#include "runtime/sources/replacements.h"

#include <fmt/core.h>

#include "base/digest.h"
#include "base/strings.h"
#include "runtime/sources/answer_checks.h"
#include "ui/widgets/slide_files.h"

namespace vitrine::runtime {
namespace {

// The owner knows the file by another name than the layout does, so only its line is given.
BadInput refusal_of(const Problem& problem) {
    const int line = problem.location.line;
    return {{},
            fmt::format("this file cannot be read{}: {}",
                        line > 1 ? fmt::format(" at line {}", line) : "", problem.message)};
}

}  // namespace

std::filesystem::path replacement_path(const std::filesystem::path& folder,
                                       const ui::Source& source) {
    return folder / sha256(std::filesystem::path(source.file->typed).lexically_normal().native());
}

std::vector<Problem> try_replacement(FetchJob job, const std::filesystem::path& candidate) {
    if (ui::slide_type(candidate) != ui::FileType::unknown) {
        throw BadInput({}, fmt::format("this is a picture, a PDF or a video, and the sign needs "
                                       "a file like {}",
                                       quote(job.source.file->path.filename().string())));
    }
    job.replacement = candidate;
    job.source.file->path = job.source.file->path.filename();  // Messages name this.
    FetchJob::Result result = job.run();
    if (!result.errors.empty()) {
        throw refusal_of(result.errors.front());
    }

    const bool is_empty_list = result.format == ui::Format::json && result.table->columns.empty();
    if (job.before.table && !is_empty_list) {
        for (const std::string& column : columns_in_use(*job.before.table, job.source)) {
            if (!result.table->column_named(column)) {
                throw BadInput({}, fmt::format("this file has no column {}, which the sign uses; "
                                               "keep the headings of the current file",
                                               quote(column)));
            }
        }
    }
    return std::move(result.warnings);
}

}  // namespace vitrine::runtime
