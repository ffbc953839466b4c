#pragma once

#include "ui/expr/expression.h"
#include "ui/formats/readers.h"
#include "ui/value/secrets.h"

namespace vitrine::ui {

// A choice and an order of a source's rows.
struct Query {
    std::optional<Expression> where;
    std::string sort;  // a column; with "-" before it, descending
    std::optional<int> limit;
};

struct Source {
    std::string name;
    FileLocation location;

    // One of these four.
    std::optional<Asset> file;
    std::string url;
    std::string topic;
    std::string from;

    std::optional<Format> format;  // set once loaded, unless it comes `from` another
    ReadOptions options;
    Query query;

    Headers headers;
    Duration refresh = std::chrono::minutes(5);
    Duration timeout = std::chrono::seconds(20);
    std::optional<Duration> stale_after;

    // Equal for sources that read the same thing in the same way.
    std::string id;
};

[[nodiscard]] yaml::Keys query_keys(Query& query);
[[nodiscard]] yaml::Keys source_keys(Source& source);
[[nodiscard]] yaml::ValueType<std::vector<Source>> sources();

// One topic, with no wildcards.
[[nodiscard]] yaml::ValueType<std::string> mqtt_topic();

// The name of a source that the layout must have.
[[nodiscard]] yaml::ValueType<std::string> source_name();

// Rows of a table that the moment's data keeps alive.
struct Selection {
    const Table* table = nullptr;  // null until the source has been read
    std::vector<const Row*> rows;
};

[[nodiscard]] Selection select_rows(const std::string& source, EvalContext& context,
                                    const Query& query = {});

// A source's "stale" or "updated"; nothing for other names.
[[nodiscard]] std::optional<Value> source_property(const std::string& source, std::string_view name,
                                                   EvalContext& context);

}  // namespace vitrine::ui
