#pragma once

#include <set>

#include "ui/expr/query.h"
#include "ui/formats/readers.h"
#include "ui/value/secrets.h"

namespace vitrine::ui {

struct Source {
    std::string name;
    FileLocation location;

    // Exactly one of these four says where the rows come from.
    std::optional<Asset> file;
    std::string url;
    std::string topic;
    std::vector<std::string> from;

    bool is_replaceable = false;  // the owner may upload another file in the place of `file`

    // The positions, among the layout's sources, of those that are read to give these rows.
    std::vector<size_t> origins;

    // Those, and the ones that the query may look into, as in `where: code in stock.code`.
    std::set<size_t> inputs;

    std::optional<Format> format;  // unset if only a server's answer can tell, or with `from`
    ReadOptions options;
    Query query;

    Headers headers;
    Duration refresh = std::chrono::minutes(5);
    Duration timeout = std::chrono::seconds(20);
    std::optional<Duration> stale_after;

    // Every word in the layout's values, in lower case. The columns that it uses are among them.
    std::shared_ptr<const std::set<std::string>> words_in_layout;

    // This is equal for sources that read the same thing in the same way. It names the cache file.
    std::string id;
};

[[nodiscard]] yaml::Keys source_keys(Source& source);
[[nodiscard]] yaml::ValueType<std::vector<Source>> sources();

// Sets each source's `words_in_layout`.
void note_names_in_use(const yaml::Node& layout, std::vector<Source>& all);

// One topic, with no wildcards.
[[nodiscard]] yaml::ValueType<std::string> mqtt_topic();

// The name of a source that the layout must have.
[[nodiscard]] yaml::ValueType<std::string> source_name();

}  // namespace vitrine::ui
