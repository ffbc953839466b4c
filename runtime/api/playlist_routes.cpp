#include "base/file.h"
#include "runtime/api/route_groups.h"
#include "ui/expr/eval_context.h"

namespace vitrine::runtime {
namespace {

PlaylistStore store_of(const ControlContext& control) {
    return PlaylistStore(control.state.playlists());
}

// What decides whether an item's schedule holds.
struct SignTime {
    Time now;
    ui::TimeZone zone;
    bool is_valid = false;
};

SignTime time_of(const ControlContext& control) {
    return control.mailbox.ask([&] {
        return SignTime{control.now, control.sign.layout()->environment().zone,
                        control.sign.inputs().time_is_valid};
    });
}

Json seconds_or_null(std::optional<Duration> span) {
    return span ? Json(std::chrono::duration<double>(*span).count()) : Json();
}

Json describe(const UploadedItem& item, size_t index, const SignTime& time) {
    const ui::SceneEnvironment environment{.zone = time.zone,
                                           .inputs = {.time_is_valid = time.is_valid}};
    ui::EvalContext context(time.now, environment);
    const bool is_video = item.facts.kind == "video";
    return {{"name", item.name},
            {"position", index + 1},
            {"duration", seconds_or_null(item.duration)},
            {"when", item.when},
            {"scheduled_now", schedule_in_item(item.when).holds(context)},
            {"kind", item.facts.kind},
            {"pages", item.facts.pages},
            {"length", is_video ? seconds_or_null(item.facts.length) : Json()},
            {"bytes", item.bytes},
            {"revision", item.id}};
}

WebResponse list_playlists(const ControlContext& control, const ApiRequest& /*request*/) {
    const std::set<std::string> played =
        control.mailbox.ask([&] { return control.sign.layout()->playlists; });
    std::set<std::string> names = played;
    std::ranges::move(store_of(control).names(), std::inserter(names, names.end()));

    Json playlists = Json::array();
    for (const std::string& name : names) {
        playlists.push_back({{"name", name}, {"in_layout", played.contains(name)}});
    }
    const SignTime time = time_of(control);
    return json_response({{"playlists", playlists},
                          {"room", room_for_uploads(control.state.incoming())},
                          {"largest_upload", most_upload_bytes},
                          {"local_time", ui::Locale().format("%FT%T", time.now, time.zone)},
                          {"timezone", time.zone.name()},
                          {"clock_is_set", time.is_valid}});
}

WebResponse list_items(const ControlContext& control, const ApiRequest& request) {
    const SignTime time = time_of(control);
    Json items = Json::array();
    for (const UploadedItem& item : store_of(control).items(request.parts[0])) {
        items.push_back(describe(item, items.size(), time));
    }
    return json_response({{"name", request.parts[0]}, {"items", items}});
}

WebResponse thumbnail(const ControlContext& control, const ApiRequest& request) {
    const PlaylistStore store = store_of(control);
    const UploadedItem item = store.item(request.parts[0], request.parts[1]);
    return {200, "image/png", read_file(store.thumbnail_of(request.parts[0], item), 1)};
}

WebResponse show_change(const ControlContext& control, unsigned status) {
    change_sign(control, [&] { control.playlists.reload(control.sign); });
    return {status};
}

// Whatever can be refused without the file is refused before that is read.
RequestHandler put_item(const ControlContext& control, const ApiRequest& request) {
    const std::string& list = request.parts[0];
    const std::string& name = request.parts[1];
    check_item_name(name);
    std::ignore = store_of(control).items(list);
    return receive_file(
        request, control.state, most_upload_bytes, [&control, list, name](IncomingFile& file) {
            const bool is_new =
                store_of(control).put(list, name, file, probe_media(file.path(), name));
            return show_change(control, is_new ? 201 : 204);
        });
}

WebResponse patch_item(const ControlContext& control, const ApiRequest& request, const Json& body) {
    store_of(control).change(request.parts[0], request.parts[1], body);
    return show_change(control, 204);
}

WebResponse delete_item(const ControlContext& control, const ApiRequest& request) {
    store_of(control).remove(request.parts[0], request.parts[1]);
    return show_change(control, 204);
}

}  // namespace

Routes playlist_routes(const ControlContext& control) {
    const auto bound = [&](auto* answer) { return std::bind_front(answer, std::cref(control)); };
    constexpr std::string_view item = "/v1/playlists/{list}/items/{name}";
    return {
        {"GET", "/v1/playlists", without_body(bound(list_playlists))},
        {"GET", "/v1/playlists/{list}", without_body(bound(list_items))},
        {"GET", "/v1/playlists/{list}/thumbnails/{name}", without_body(bound(thumbnail))},
        {"PUT", item, bound(put_item)},
        {"PATCH", item, with_json(bound(patch_item))},
        {"DELETE", item, without_body(bound(delete_item))},
    };
}

}  // namespace vitrine::runtime
