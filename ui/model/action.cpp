#include "ui/model/action.h"

#include <fmt/core.h>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

yaml::ValueType<Fields> assignments(NameScope names) {
    yaml::ValueType<Fields> kind = yaml::map_of(text_template(names));
    kind.read = [read = kind.read](const yaml::Node& node, yaml::Report& report) {
        for (const yaml::Entry& entry : node.entries) {
            report.name_references.push_back({"variable", entry.key, entry.location});
        }
        return read(node, report);
    };
    return kind;
}

// Whoever chose the server could read the secrets in the headers.
void check_request(const Request& request, const yaml::Node& node) {
    const FileLocation& location = yaml::location_of(node, "url");
    const std::string start =
        request.url.parts.empty() ? "" : lowercase(request.url.parts.front().term.value.text);
    const bool secret = start.starts_with("${");
    if (!secret && !start.starts_with("http://") && !start.starts_with("https://")) {
        throw BadInput(location, "url: expected an address that starts with http:// or https://");
    }
    const size_t host = secret ? start.find('}') : start.find("//") + 2;
    if (request.url.parts.size() > 1 && start.find_first_of("/?", host) == std::string::npos) {
        throw BadInput(location, "url: {{ }} may stand in the path or the query, not in the host");
    }
    if (request.json && request.form) {
        throw BadInput(request.location, "a request takes json or form, not both");
    }
    if ((request.json || request.form) && request.method == Request::Method::get) {
        throw BadInput(request.location, "a GET request has no body; use POST, or the url's query");
    }
}

yaml::Keys message_keys_with(Message& message, NameScope names) {
    return {
        key("topic", message.topic, mqtt_topic(), "The topic to publish to, on the sign's broker")
            .required(),
        key("text", message.text, text_template(names), "The text of the message"),
        key("json", message.json, yaml::map_of(text_template(names)),
            "Sends a JSON object of these strings in place of `text`"),
    };
}

yaml::Keys plain_action_keys(Action& action, NameScope names) {
    yaml::ValueType<Message> message = yaml::record("message", "a message", message_keys);
    message.read = [names](const yaml::Node& node, yaml::Report& report) {
        Message read;
        yaml::read_keys(node, message_keys_with(read, names), "a message", report);
        return read;
    };
    return {
        key("wake", action.wake, yaml::boolean(),
            "Turns on a screen that its schedule has off, until the kiosk is idle"),
        key("set", action.set, assignments(names), "Gives variables new values"),
        key("go", action.go, page_name(), "Shows that page"),
        key("back", action.back, yaml::boolean(), "Returns to the page before"),
        key("publish", action.publish, message, "Sends an MQTT message"),
        key("home", action.home, yaml::boolean(),
            "Returns to the attract page, and forgets what was typed and set"),
    };
}

// `back` is short for `{ back: true }`.
yaml::ValueType<Actions> actions_of(const std::function<yaml::Keys(Action&)>& declare) {
    const auto read = [declare](const yaml::Node& node, yaml::Report& report) {
        Action action;
        if (node.type == yaml::Node::Type::map) {
            yaml::read_keys(node, declare(action), "an action", report);
            return action;
        }
        const std::string word = lowercase(node.text);
        if (word != "back" && word != "home" && word != "wake") {
            yaml::reject(node, "back, home, wake, or an action such as { go: welcome }");
        }
        return Action{.wake = word == "wake", .back = word == "back", .home = word == "home"};
    };
    const auto write_map_schema = [declare](yaml::Json& json) {
        Action defaults;
        yaml::write_schema(json, declare(defaults));
    };
    return yaml::one_or_many(yaml::ValueType<Action>{
        "action", read,
        [declare](yaml::Json& json, Action action) { yaml::print_keys(json, declare(action)); },
        yaml::either_schema(yaml::choice_schema({"back", "home", "wake"}), write_map_schema)});
}

yaml::Keys request_keys_with(Request& request, NameScope names) {
    using Method = Request::Method;
    const auto method = yaml::choice<Method>({{"auto", Method::automatic},
                                              {"GET", Method::get},
                                              {"POST", Method::post},
                                              {"PUT", Method::put},
                                              {"PATCH", Method::patch},
                                              {"DELETE", Method::remove}});
    const auto fields = yaml::map_of(text_template(names));
    const auto sequel =
        actions_of([](Action& action) { return plain_action_keys(action, NameScope::of_a_row); });
    return {
        key("url", request.url, text_template(names),
            "The address, in which the results of `{{ }}` are percent-encoded. It may hold secrets "
            "as `${env:NAME}` or `${file:PATH}`")
            .required(),
        key("method", request.method, method,
            "The HTTP method. `auto` is POST if there is a body, and else GET"),
        key("headers", request.headers, fields,
            "Headers to send with the request. They may hold secrets as `url` may"),
        key("json", request.json, fields, "Sends a JSON object of these strings"),
        key("form", request.form, fields, "Sends these strings as a URL-encoded form"),
        key("timeout", request.timeout, duration(std::chrono::milliseconds(10)),
            "How long the whole request may take"),
        key("then", request.then, sequel,
            "What happens after a status of 2xx. Bare names are fields of the JSON answer"),
        key("else", request.otherwise, sequel,
            "What happens after any other status, or if no answer comes"),
    };
}

yaml::Keys action_keys_with(Action& action, NameScope names) {
    yaml::ValueType<Request> request = yaml::record("request", "a request", request_keys);
    request.read = [names](const yaml::Node& node, yaml::Report& report) {
        Request read{.location = node.location};
        if (report.attempt([&] {
                yaml::read_keys(node, request_keys_with(read, names), "a request", report);
            })) {
            check_request(read, node);
        }
        return read;
    };
    yaml::Keys keys = plain_action_keys(action, names);
    keys.insert(keys.end() - 1,
                key("request", action.request, request,
                    "Sends an HTTP request in the background, once earlier requests have ended"));
    return keys;
}

}  // namespace

yaml::Keys action_keys(Action& action) {
    return action_keys_with(action, NameScope::of_sources);
}

yaml::Keys request_keys(Request& request) {
    return request_keys_with(request, NameScope::of_sources);
}

yaml::Keys message_keys(Message& message) {
    return message_keys_with(message, NameScope::of_sources);
}

yaml::ValueType<Actions> actions(NameScope names) {
    return actions_of([names](Action& action) { return action_keys_with(action, names); });
}

yaml::ValueType<std::string> variable_name() {
    return yaml::name_of_a("variable");
}

yaml::ValueType<std::string> page_name() {
    return yaml::name_of_a("page");
}

}  // namespace vitrine::ui
