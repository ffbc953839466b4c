#include "runtime/sources/asset_store.h"

#include <doctest/doctest.h>

#include "base/png_writer.h"
#include "base/temporary_folder.h"
#include "runtime/net/web.h"

namespace vitrine::runtime {
namespace {

TEST_CASE("asset store: a picture that has left the screen is forgotten, also after a reload") {
    using namespace std::chrono_literals;
    setenv("no_proxy", "*", 1);
    const std::vector<uint32_t> pixel{0xff0000ff};
    const auto server = start_server({"127.0.0.1", "0", "", "", [&](const WebRequest&) {
                                          return refusal({200, "image/png", encode_png(pixel, 1)});
                                      }});
    const TemporaryFolder folder;
    AssetStore store(folder.path());
    const auto data = std::make_shared<const ui::SourceSnapshot>();
    const Time start(1000h);
    const auto fetch = [&](const std::string& name, Duration refresh) {
        const auto asset =
            store.track({.url = "http://127.0.0.1:" + std::to_string(server->port()) + name,
                         .refresh = refresh});
        store.download_now(start, data);
        REQUIRE(asset->failure.empty());
        return std::weak_ptr(asset);
    };
    const auto dropped = fetch("/dropped.png", 1min);
    const auto kept = fetch("/kept.png", 1min);

    store.set_layout(std::make_shared<ui::Layout>());
    fetch("/kept.png", 1h);
    std::ignore = store.step(start + 59s, data);
    CHECK(!dropped.expired());
    std::ignore = store.step(start + 61s, data);
    CHECK(dropped.expired());
    CHECK(!kept.expired());  // The new layout's `refresh` counts, though it is longer.
}

}  // namespace
}  // namespace vitrine::runtime
