#include "runtime/sources/picture_cache.h"

#include <doctest/doctest.h>

#include "base/file.h"
#include "base/temporary_folder.h"

namespace vitrine::runtime {
namespace {

TEST_CASE("picture cache: the oldest picture that is not in use makes room") {
    const TemporaryFolder folder;
    PictureCache cache(folder.path(), {.bytes = 30});
    const auto store = [&](const char* name, int age_hours, const std::set<std::string>& in_use) {
        cache.store(name, "ten bytes.", {}, in_use, [](const std::filesystem::path&) {});
        last_write_time(folder.path() / (std::string(name) + ".about"),
                        std::chrono::file_clock::now() - std::chrono::hours(age_hours));
    };
    store("a", 3, {});
    store("b", 2, {});
    store("c", 1, {});
    store("d", 0, {"a"});
    CHECK(cache.find("a"));
    CHECK(!cache.find("b"));
    CHECK(cache.find("c"));

    CHECK_THROWS_AS(store("e", 0, {"a", "c", "d"}), FileError);
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 6);

    resize_file(folder.path() / "d", 5);
    CHECK(!cache.find("d"));
}

}  // namespace
}  // namespace vitrine::runtime
