#include "runtime/sources/replacements.h"

#include <fmt/core.h>

#include "base/digest.h"
#include "base/strings.h"
#include "runtime/sources/answer_checks.h"

namespace vitrine::runtime {

std::filesystem::path replacement_path(const std::filesystem::path& folder,
                                       const ui::Source& source) {
    return folder / sha256(std::filesystem::path(source.file->typed).lexically_normal().native());
}

std::vector<Problem> try_replacement(FetchJob job, const std::filesystem::path& candidate) {
    job.replacement = candidate;
    job.source.file->path = job.source.file->path.filename();  // Messages name this.
    FetchJob::Result result = job.run();
    if (!result.errors.empty()) {
        throw BadInput(std::move(result.errors));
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
