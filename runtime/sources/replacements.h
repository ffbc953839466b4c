#pragma once

#include "runtime/sources/fetch_job.h"

// The files that an owner uploads in the place of a layout's data files.
namespace vitrine::runtime {

// Where the replacement of a source's file lies, if there is one. It depends only on the path as
// the layout has it, so it also applies to the next bundle that offers the same file.
[[nodiscard]] std::filesystem::path replacement_path(const std::filesystem::path& folder,
                                                     const ui::Source& source);

// Reads `candidate` as the job's source would, and returns the warnings. Throws BadInput if it
// cannot be read, or lacks a column of `job.before.table` that the layout uses.
[[nodiscard]] std::vector<Problem> try_replacement(FetchJob job,
                                                   const std::filesystem::path& candidate);

}  // namespace vitrine::runtime
