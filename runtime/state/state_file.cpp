#include "runtime/state/state_file.h"

#include <fmt/core.h>

#include "base/file.h"
#include "runtime/state/folder_lock.h"

namespace vitrine::runtime {

void read_state_file(const std::filesystem::path& path, int version,
                     const std::function<void(const Json&)>& take) {
    constexpr size_t most_mib = 16;
    if (std::error_code error; !exists(path, error) && !error) {
        return;
    }
    const auto failure = [&](std::string_view cause) {
        return std::runtime_error(fmt::format("cannot read {}: {}", path.string(), cause));
    };
    try {
        const Json json = Json::parse(read_file(path, most_mib));
        if (json.at("version") != version) {
            throw FileError(fmt::format(
                "it is of version {}, and this Vitrine reads version {}; upgrade Vitrine",
                json.at("version").dump(), version));
        }
        take(json);
    } catch (const Json::exception&) {
        throw failure("it is damaged; restore it, or delete it to start again");
    } catch (const std::runtime_error& error) {
        throw failure(error.what());
    }
}

void write_state_file(const std::filesystem::path& path, int version, const Json& content) {
    Json json{{"version", version}};
    json.update(content);
    make_folder(path.parent_path());
    replace_file(path, json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n',
                 Durability::survives_power_cut);
}

}  // namespace vitrine::runtime
