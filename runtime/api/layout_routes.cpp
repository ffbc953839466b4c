#include "base/file.h"
#include "base/strings.h"
#include "base/yaml/document.h"
#include "runtime/api/route_groups.h"

namespace vitrine::runtime {
namespace {

// A deployer that is stopped drops `done`, which ends the wait.
WebResponse deploy(const ControlContext& control,
                   const std::function<void(Deployer::Done)>& start) {
    std::future<void> outcome;
    const bool started = control.mailbox.ask([&] {
        if (control.deployer.is_busy()) {
            return false;
        }
        const auto promise = std::make_shared<std::promise<void>>();
        outcome = promise->get_future();
        start([promise](const std::exception_ptr& failure) {
            failure ? promise->set_exception(failure) : promise->set_value();
        });
        return true;
    });
    if (!started) {
        return error_response(409, "another layout is being deployed");
    }
    outcome.get();
    return json_response(
        control.mailbox.ask([&] { return brief_status(control.sign, control.deployer); }));
}

RequestHandler put_layout(const ControlContext& control, const ApiRequest& request) {
    if (!lowercase(request.header("content-type")).starts_with(bundle_media_type)) {
        return receive_body(request, yaml::max_file_mib << 20, [&control](const std::string& text) {
            return deploy(control, [&](Deployer::Done done) {
                control.deployer.offer_layout(text, std::move(done));
            });
        });
    }
    const auto file = std::make_shared<UniqueFd>();
    const auto store_part = [&control, file](std::string_view part) {
        if (!*file) {
            *file = control.deployer.make_upload_file();
        }
        write_all(*file, part, "the bundle");
    };
    return receive_parts(request, most_bundle_bytes, store_part, [&control, file] {
        return deploy(control, [&](Deployer::Done done) {
            control.deployer.offer_bundle(file, std::move(done));
        });
    });
}

WebResponse delete_layout(const ControlContext& control) {
    return deploy(control,
                  [&](Deployer::Done done) { control.deployer.withdraw(std::move(done)); });
}

}  // namespace

Routes layout_routes(const ControlContext& control) {
    return {
        {"PUT", "/v1/layout",
         [&](const ApiRequest& request) { return put_layout(control, request); },
         Route::Kind::heavy},
        {"DELETE", "/v1/layout",
         without_body([&](const ApiRequest&) { return delete_layout(control); }),
         Route::Kind::heavy},
    };
}

}  // namespace vitrine::runtime
