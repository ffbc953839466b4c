#include "runtime/api/route.h"

#include "base/strings.h"

namespace vitrine::runtime {

namespace {

constexpr size_t most_json_bytes = 64 << 10;

}  // namespace

std::optional<std::vector<std::string>> Route::match(std::string_view asked) const {
    std::vector<std::string> parts;
    std::string_view pattern = path;
    for (size_t open = pattern.find('{'); open != std::string_view::npos;
         open = pattern.find('{')) {
        if (!asked.starts_with(pattern.substr(0, open))) {
            return std::nullopt;
        }
        asked.remove_prefix(open);
        const bool takes_rest = pattern.substr(open) == "{name}";
        parts.emplace_back(takes_rest ? asked : asked.substr(0, asked.find('/')));
        asked.remove_prefix(parts.back().size());
        pattern.remove_prefix(pattern.find('}') + 1);
    }
    return asked == pattern ? std::optional(parts) : std::nullopt;
}

std::function<RequestHandler(const ApiRequest&)> without_body(
    std::function<WebResponse(const ApiRequest&)> answer) {
    return [answer = std::move(answer)](const ApiRequest& request) {
        return receive_body(request, request.method == "DELETE" ? most_json_bytes : 0,
                            [answer, request](const std::string&) { return answer(request); });
    };
}

std::function<RequestHandler(const ApiRequest&)> with_json(
    std::function<WebResponse(const ApiRequest&, const Json&)> answer) {
    return [answer = std::move(answer)](const ApiRequest& request) {
        return receive_body(request, most_json_bytes, [answer, request](const std::string& body) {
            return answer(request, parse_object(body));
        });
    };
}

// The second, empty task runs after that frame.
void change_sign(const ControlContext& control, const Task& change) {
    control.mailbox.ask(change);
    control.mailbox.ask([] {});
}

// Decoding a file can take much memory, so only one is checked at a time.
RequestHandler receive_file(const ApiRequest& request, const StateFolder& state,
                            uint64_t most_bytes, std::function<WebResponse(IncomingFile&)> answer) {
    static std::mutex one_at_a_time;
    if (lowercase(request.header("content-type")).starts_with("multipart/")) {
        throw Refusal(415, "send the file itself as the body and not a form, as `curl -T` does");
    }
    const double length = parse_number(request.header("content-length")).value_or(0);
    if (length <= static_cast<double>(most_bytes)) {
        require_room(state.incoming(), static_cast<uint64_t>(std::max(length, 0.0)));
    }
    const auto file = std::make_shared<IncomingFile>(state.incoming());
    return receive_parts(
        request, most_bytes, [file](std::string_view part) { file->append(part); },
        [file, answer = std::move(answer)] {
            const std::scoped_lock lock(one_at_a_time);
            return answer(*file);
        });
}

}  // namespace vitrine::runtime
