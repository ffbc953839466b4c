#include "runtime/preview/preview.h"

#include <fmt/core.h>

#include <random>

#include "base/digest.h"
#include "base/file.h"
#include "base/log.h"
#include "base/strings.h"
#include "display/geometry/damage.h"
#include "runtime/control/status.h"
#include "runtime/preview/local_clients.h"
#include "runtime/preview/views.h"

namespace vitrine::runtime {
namespace {

constexpr std::string_view editor_prefix = "/editor/";

std::string random_key() {
    std::random_device device;
    return fmt::format("{:08x}{:08x}{:08x}{:08x}", device(), device(), device(), device());
}

ui::InputEvent input_in(const Json& body) {
    using Type = ui::InputEvent::Type;
    static const std::map<std::string, Type> types{
        {"touch", Type::touch},   {"press", Type::press}, {"release", Type::release},
        {"cancel", Type::cancel}, {"wheel", Type::wheel}, {"key", Type::key}};
    const auto type = types.find(text_in(body, "type"));
    if (type == types.end()) {
        throw BadInput({}, "there is no such input");
    }
    return {.type = type->second,
            .x = number_in(body, "x", -100, 100),
            .y = number_in(body, "y", -100, 100),
            .text = text_in(body, "text", ""),
            .time = Duration(static_cast<int64_t>(number_in(body, "time", 0, 1e12) * 1000))};
}

}  // namespace

Preview::Preview(PreviewOptions options, Sign& sign, EventLoop& loop)
    : options_(std::move(options)),
      sign_(sign),
      clock_(loop.clock()),
      editor_(options_.layout_file),
      editor_key_(random_key()) {
    loop.watch([this] { return mailbox_.fd(); }, [this](Time) { mailbox_.serve(); });
    loop.add_step(EventLoop::Phase::after_frame, [this](Time) {
        after_frame();
        return never;
    });
    sign_.watch_frames(
        [this](std::span<const LayerFrame> layers, const Plan& plan) { note_frame(layers, plan); });
    server_ =
        start_server({.host = options_.endpoint.host,
                      .port = options_.endpoint.port,
                      .receive = [this](const WebRequest& request) { return receive(request); }});
}

Preview::~Preview() {
    sign_.watch_frames(nullptr);
    mailbox_.close();
    const std::scoped_lock lock(mutex_);
    closing_ = true;
    changed_.notify_all();
}

void Preview::after_frame() {
    for (const ui::Publication& dropped : sign_.take_publications()) {
        log("the preview has no broker, so nothing is published to {}", quote(dropped.topic));
    }
    std::string problems;
    for (const Problem& problem : sign_.problems()) {
        problems += problem.text();
    }
    if (std::exchange(problems_, problems) != problems) {
        announce();
    }
}

RequestHandler Preview::receive(const WebRequest& request) {
    constexpr size_t most_body_bytes = 4096;
    if (!is_from_our_page(request)) {
        return refusal(error_response(403, "the preview answers only its own page"));
    }
    if (request.method == "POST" && request.path.starts_with(editor_prefix)) {
        return receive_for_editor(request);
    }
    if (request.method == "POST") {
        return receive_body(request, most_body_bytes,
                            [this, path = request.path](const std::string& body) {
                                const Json json = parse_object(body);
                                mailbox_.ask([&] { apply_request(path, json); });
                                return WebResponse{204};
                            });
    }
    if (request.path == "/frame") {
        const double known = request.query.contains("known")
                                 ? parse_number(request.query.at("known")).value_or(0)
                                 : 0;
        return receive_body(request, 0, [this, known](const std::string&) {
            return next_frame(static_cast<int64_t>(std::clamp(known, 0.0, 1e15)));
        });
    }
    const std::string name = request.path.size() > 1 ? request.path.substr(1) : "index.html";
    return receive_body(request, 0, [this, name](const std::string&) {
        return page_file(options_.page_folder, name);
    });
}

// The editor reads and writes files with the author's rights, so it also wants a key. Another site
// can neither read that nor send it, since we grant no cross-origin request. Digests are compared,
// so that the time taken tells nothing.
RequestHandler Preview::receive_for_editor(const WebRequest& request) {
    constexpr size_t most_body_bytes = 1 << 20;
    const std::string action = request.path.substr(editor_prefix.size());
    if (action == "key") {
        return receive_body(request, 0, [this](const std::string&) { return editor_key(); });
    }
    if (sha256(request.header("x-editor-key")) != sha256(editor_key_)) {
        return refusal(error_response(401, "the editor's key is missing or out of date"));
    }
    return receive_body(request, most_body_bytes, [this, action](const std::string& body) {
        const Json json = parse_object(body);
        return mailbox_.ask([&] { return editor_.answer(action, json); });
    });
}

// Whoever is to read the key must be connected now.
WebResponse Preview::editor_key() {
    if (!all_clients_are_ours(mailbox_.ask([this] { return server_->port(); }))) {
        return error_response(403,
                              "a program of another user is connected, and only the user who "
                              "started the preview may edit");
    }
    return json_response({{"key", editor_key_}});
}

// Any web site can make a browser send a request to loopback, or point its own name at that
// address. So the host's name is checked. The port is not, because an SSH tunnel changes it.
bool Preview::is_from_our_page(const WebRequest& request) const {
    const std::string host = lowercase(request.header("host"));
    const size_t colon = host.ends_with(']') ? std::string::npos : host.rfind(':');
    const std::string name = host.substr(0, colon);
    const bool plain_port = colon == std::string::npos ||
                            host.find_first_not_of("0123456789", colon + 1) == std::string::npos;
    return plain_port &&
           (name == "localhost" || name == "127.0.0.1" || name == "[::1]" ||
            name == options_.endpoint.host) &&
           (!request.headers.contains("origin") ||
            lowercase(request.header("origin")) == "http://" + host);
}

// It waits for a change, but not so long that the page's clock would stand still.
WebResponse Preview::next_frame(int64_t known) {
    constexpr size_t most_sent_frames = 3;
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::seconds(1), [&] { return version_ != known || closing_; });
    const auto found = std::find_if(sent_.begin(), sent_.end(),
                                    [&](const SentFrame& one) { return one.version == known; });
    const SentFrame before = found != sent_.end() ? *found : SentFrame();
    lock.unlock();

    SentFrame now;
    Json frame = mailbox_.ask([&] {
        now = {version_, before.screen};
        Screen* const screen = sign_.output_manager().outputs().front().screen();
        if (std::optional<Bitmap> seen = screen != nullptr && version_ != before.version
                                             ? screen->read_pixels()
                                             : std::nullopt) {
            now.screen = std::make_shared<const Bitmap>(std::move(*seen));
        }
        return describe();
    });
    frame["version"] = now.version;
    frame["size"] = now.screen ? Json{now.screen->size.width, now.screen->size.height} : Json();
    frame["patches"] = patches_between(before.screen, now.screen);

    lock.lock();
    if (now.version != before.version) {
        sent_.push_front(now);
        sent_.resize(std::min(sent_.size(), most_sent_frames));
    }
    return json_response(frame);
}

void Preview::apply_request(const std::string& path, const Json& body) {
    if (path == "/input") {
        sign_.handle(input_in(body), clock_.now());
    } else if (path == "/time") {
        const std::string local = text_in(body, "at");
        const std::optional<ui::DateTime> time = ui::parse_date(local);
        if (!time && !local.empty()) {
            throw BadInput({}, quote(local) + " is not a date and a time");
        }
        clock_.set(time ? std::optional(time->instant(sign_.layout()->environment().zone))
                        : std::nullopt);
    } else if (const auto board = options_.boards.find(text_in(body, "board", ""));
               path == "/board" && board != options_.boards.end()) {
        sign_.restart_renderer();
        replace_file(options_.live_profile, read_file(board->second, 1));
        options_.board = board->first;
        stats_at_start_ = sign_.output_manager().stats();
    } else {
        throw BadInput({}, "there is no such action, or no such board");
    }
}

void Preview::note_frame(std::span<const LayerFrame> layers, const Plan& plan) {
    plan_ = plan_as_json(plan, layers);
    for (const LayerFrame& layer : layers) {
        if (!layer.dirty.empty() && !layer.shape.dst.empty()) {
            damage_ =
                coarsen(damage_ | src_damage_to_dst(layer.dirty, layer.shape.src, layer.shape.dst));
        }
    }
    announce();
}

Json Preview::describe() {
    const Output& output = sign_.output_manager().outputs().front();
    Json counts = counts_of(sign_.output_manager().stats());
    const Json earlier = counts_of(stats_at_start_);
    for (const auto& [name, count] : earlier.items()) {
        counts[name] = counts[name].get<int64_t>() - count.get<int64_t>();
    }
    Json boards = Json::array();
    for (const auto& [name, profile] : options_.boards) {
        boards.push_back(name);
    }
    const ui::TimeZone zone = sign_.layout()->environment().zone;
    return {
        {"title", sign_.describe()},
        {"board", options_.board},
        {"boards", boards},
        {"mode", output.assignment() ? to_string(output.assignment()->request.mode)
                                     : sign_.output_manager().waiting_for()},
        {"planes_available", output.assignment() ? output.assignment()->request.plane_count() : 0},
        {"rotation",
         output.lit_scene() != nullptr ? degrees(output.lit_scene()->viewport().rotation) : 0},
        {"time", ui::Locale().format("%FT%T", clock_.now(), zone)},
        {"zone", zone.name()},
        {"plan", plan_},
        {"damage", rects_as_json(std::exchange(damage_, {}))},
        {"counts", counts},
        {"refused", !sign_.failure().empty()},
        {"problems", problems_as_json(sign_.problems())}};
}

void Preview::announce() {
    const std::scoped_lock lock(mutex_);
    ++version_;
    changed_.notify_all();
}

}  // namespace vitrine::runtime
