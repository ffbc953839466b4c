#include "runtime/sources/address_trust.h"

#include <glib.h>

#include <algorithm>

#include "base/file.h"
#include "base/strings.h"

namespace vitrine::runtime {
namespace {

std::string host_in(const std::string& url) {
    const Owned<GUri, g_uri_unref> parsed(g_uri_parse(
        url.c_str(), GUriFlags(G_URI_FLAGS_PARSE_RELAXED | G_URI_FLAGS_ENCODED), nullptr));
    const char* const host = parsed ? g_uri_get_host(parsed.get()) : nullptr;
    return host != nullptr ? lowercase(host) : "";
}

std::string host_of(const ui::Source& source) {
    try {
        return host_in(ui::with_secrets(source.url, ui::SecretUse::in_url, source.location));
    } catch (const FileError&) {
        return "";
    }
}

bool holds_text(const ui::Value& value, std::string_view text) {
    for (size_t index = 0; index < value.size(); ++index) {
        if (holds_text(value.item(index), text)) {
            return true;
        }
    }
    for (size_t column = 0; value.is_object() && column < value.table()->columns.size(); ++column) {
        if (holds_text(value.cell(column), text)) {
            return true;
        }
    }
    return trim(value.text) == text;
}

}  // namespace

std::vector<std::string> private_hosts_for(const ui::AssetRequest& request,
                                           const ui::Layout& layout,
                                           const ui::SourceSnapshot& data) {
    std::vector<std::string> hosts = layout.allow_hosts;
    for (const std::shared_ptr<const ui::Layout>& own : layout.screen_layouts) {
        if (own) {
            hosts.insert(hosts.end(), own->allow_hosts.begin(), own->allow_hosts.end());
        }
    }
    const std::string& written = request.written;
    hosts.push_back(host_in(written.substr(0, written.find("{{"))));

    // The author may have added something to the cell, as in "{{ image }}?width=400".
    std::string_view cell = request.url;
    if (const size_t close = written.rfind("}}");
        close != std::string::npos && cell.ends_with(written.substr(close + 2))) {
        cell.remove_suffix(written.size() - close - 2);
    }
    const std::string host = host_in(request.url);
    for (const ui::Source* source : layout.all_sources()) {
        const auto state = data.find(source->id);
        if (state != data.end() && state->second.table && host_of(*source) == host &&
            holds_text(ui::Value::of_rows(state->second.table), cell)) {
            hosts.push_back(host);
        }
    }
    std::erase(hosts, "");
    return hosts;
}

}  // namespace vitrine::runtime
