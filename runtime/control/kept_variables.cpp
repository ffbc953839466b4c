#include "runtime/control/kept_variables.h"

#include "runtime/state/folder_lock.h"
#include "runtime/state/state_file.h"

namespace vitrine::runtime {
namespace {

constexpr int file_version = 1;

}  // namespace

ui::Variables read_kept_variables(const std::filesystem::path& file) {
    ui::Variables variables;
    read_state_file(file, file_version,
                    [&](const Json& json) { variables = variables_in(json.at("variables")); });
    return variables;
}

void keep_variables(const std::filesystem::path& file, const Json& changes) {
    const FolderLock lock(file.parent_path());
    Json variables = Json::object();
    variables.update(read_kept_variables(file));
    variables.update(changes);
    write_state_file(file, file_version, {{"variables", variables_in(variables)}});
}

}  // namespace vitrine::runtime
