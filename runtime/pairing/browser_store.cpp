#include "runtime/pairing/browser_store.h"

#include "base/digest.h"
#include "base/log.h"
#include "runtime/net/credentials.h"
#include "runtime/net/web.h"
#include "runtime/state/folder_lock.h"
#include "runtime/state/state_file.h"

namespace vitrine::runtime {
namespace {

constexpr int file_version = 1;

}  // namespace

std::vector<PairedBrowser> BrowserStore::all() const {
    std::vector<PairedBrowser> browsers;
    read_state_file(file_, file_version, [&](const Json& json) {
        for (const Json& one : json.at("browsers").get_ref<const Json::array_t&>()) {
            browsers.push_back(
                {one.at("id"), one.at("name"), one.at("paired"), one.at("token_sha256")});
        }
    });
    return browsers;
}

// Comparing digests reveals nothing about a token, however long it takes.
std::optional<PairedBrowser> BrowserStore::find_by_token(std::string_view token) const {
    const std::string digest = sha256(token);
    for (const PairedBrowser& browser : all()) {
        if (browser.token_digest == digest) {
            return browser;
        }
    }
    return std::nullopt;
}

BrowserStore::Added BrowserStore::add(const std::string& name, Time now) const {
    const FolderLock lock(file_.parent_path());
    std::vector<PairedBrowser> browsers;
    try {
        browsers = all();
    } catch (const std::runtime_error& error) {
        const std::string aside = file_.string() + ".unread";
        std::filesystem::rename(file_, aside);
        log("{}; it is now {}", error.what(), aside);
    }
    if (browsers.size() >= most_browsers) {
        throw Refusal(409, "50 browsers are paired already, which is the limit; remove one first");
    }
    const std::string token = random_hex(32);
    browsers.push_back({random_hex(6), name, timestamp(now), sha256(token)});
    save(browsers);
    return {browsers.back(), token};
}

bool BrowserStore::revoke(const std::string& id) const {
    const FolderLock lock(file_.parent_path());
    std::vector<PairedBrowser> browsers = all();
    if (std::erase_if(browsers, [&](const PairedBrowser& one) { return one.id == id; }) == 0) {
        return false;
    }
    save(browsers);
    return true;
}

void BrowserStore::save(const std::vector<PairedBrowser>& browsers) const {
    Json list = Json::array();
    for (const PairedBrowser& browser : browsers) {
        list.push_back({{"id", browser.id},
                        {"name", browser.name},
                        {"paired", browser.paired},
                        {"token_sha256", browser.token_digest}});
    }
    write_state_file(file_, file_version, {{"browsers", list}});
}

}  // namespace vitrine::runtime
