#include "runtime/sign/input_controller.h"

#include "base/ca_file.h"
#include "base/file.h"
#include "base/log.h"
#include "base/module.h"

namespace vitrine::runtime {
namespace {

HttpResponse exchange_call(const ui::ResolvedRequest& call, const std::atomic<bool>& cancelled) {
    constexpr size_t largest_answer = 1 << 20;
    const HttpRequest request{
        .url = call.url,
        .headers = call.headers,
        .timeout_ms = static_cast<long>(std::min<int64_t>(call.timeout.count() / 1000, INT32_MAX)),
        .max_bytes = largest_answer,
        .cancelled = &cancelled,
        .method = call.method,
        .body = call.body,
        .ca_file = ca_file(),
    };
    HttpResponse response;
    try {
        load_module<HttpModule>().send(request, response);
    } catch (const FileError& error) {
        response.error = error.what();
    }
    if (response.status != 0 && response.status / 100 != 2) {
        response.error = fmt::format("the server answered {}", response.status);
    }
    return response;
}

}  // namespace

InputController::InputController(const std::shared_ptr<const ui::Layout>& layout, bool use_devices)
    : router_(layout), use_devices_(use_devices) {
    poll_set_.add(answered_.fd());
    open_devices(layout->kiosk.value_or(ui::KioskSetup()));
}

void InputController::set_layout(std::shared_ptr<const ui::Layout> layout) {
    open_devices(layout->kiosk.value_or(ui::KioskSetup()));
    router_.set_layout(std::move(layout));
}

void InputController::handle(const ui::InputEvent& event, OutputManager& output_manager, Time now,
                             ui::SceneInputs& inputs) {
    router_.handle(event, now, inputs, [&](const std::shared_ptr<const ui::SessionState>& session) {
        inputs.session = session;
        return output_manager.hit_map(event.output, now, inputs);
    });
    inputs.session = router_.session();
}

Time InputController::step(OutputManager& output_manager, Time now, ui::SceneInputs& inputs) {
    if (devices_) {
        for (const ui::InputEvent& event : devices_->read()) {
            handle(event, output_manager, now, inputs);
        }
        for (const std::string& line : devices_->take_news()) {
            log(line.starts_with("cannot") ? Priority::warning : Priority::info, "{}", line);
        }
    }

    ui::ActionRunner& action_runner = router_.action_runner();
    if (answered_.take()) {
        const HttpResponse response = answer_.get();
        action_runner.answer(response.error, response.body, now, inputs);
        router_.refocus([&](const std::shared_ptr<const ui::SessionState>& session) {
            inputs.session = session;
            return output_manager.hit_map("", now, inputs);
        });
    }
    if (std::optional<ui::ResolvedRequest> call = action_runner.take_request()) {
        send(std::move(*call));
    }
    log_problems(action_runner.take_problems());

    const Time due = router_.step(now);
    inputs.session = router_.session();
    return due;
}

// If the devices cannot be opened, the sign goes on without input.
void InputController::open_devices(const ui::KioskSetup& setup) {
    const std::pair wanted(setup.keymap, setup.lock);
    if (!use_devices_ || std::exchange(opened_with_, wanted) == wanted) {
        return;
    }
    try {
        devices_.reset();
        devices_ = load_module<ui::InputModule>().open(setup.keymap, setup.lock);
        poll_set_.add(devices_->fd());
    } catch (const std::runtime_error& error) {
        log(Priority::error, "there is no input: {}", error.what());
    }
}

void InputController::send(ui::ResolvedRequest call) {
    std::packaged_task task(
        [this, call = std::move(call)] { return exchange_call(call, cancelled_); });
    answer_ = task.get_future();
    caller_ = std::jthread([this, task = std::move(task)]() mutable {
        task();
        answered_.signal();
    });
}

}  // namespace vitrine::runtime
