#pragma once

#include "ui/expr/source.h"

namespace vitrine::ui {

using Fields = std::vector<std::pair<std::string, Template>>;

struct Action;
using Actions = std::vector<Action>;

// An HTTP request. What its templates yield is encoded, so that it stays data.
struct Request {
    enum class Method { automatic, get, post, put, patch, remove };

    Template url;
    Method method = Method::automatic;
    Fields headers;
    std::optional<Fields> json;
    std::optional<Fields> form;
    Duration timeout = std::chrono::seconds(10);
    Actions then;
    Actions otherwise;
    FileLocation location;
};

// An MQTT message.
struct Message {
    std::string topic;
    Template text;
    std::optional<Fields> json;
};

// Whichever of these are given happen, in this order.
struct Action {
    bool wake = false;
    Fields set;
    std::string go;
    bool back = false;
    std::optional<Message> publish;
    std::optional<Request> request;
    bool home = false;
};

[[nodiscard]] yaml::Keys action_keys(Action& action);
[[nodiscard]] yaml::Keys request_keys(Request& request);
[[nodiscard]] yaml::Keys message_keys(Message& message);

// `names` says what bare names in their templates mean.
[[nodiscard]] yaml::ValueType<Actions> actions(NameScope names = NameScope::of_sources);

// The names of things that the layout must declare.
[[nodiscard]] yaml::ValueType<std::string> variable_name();
[[nodiscard]] yaml::ValueType<std::string> page_name();

}  // namespace vitrine::ui
