#include "runtime/sign/input_controller.h"

#include "base/file.h"
#include "base/log.h"
#include "base/module.h"

namespace vitrine::runtime {
namespace {

// A redirect would take the author's headers, and what was typed, to another server.
HttpResponse exchange_call(const ui::Call& call, const std::atomic<bool>& cancelled) {
    constexpr size_t largest_answer = 1 << 20;
    const HttpRequest request{
        .url = call.url,
        .headers = call.headers,
        .follow_redirects = false,
        .timeout_ms = static_cast<long>(std::min<int64_t>(call.timeout.count() / 1000, INT32_MAX)),
        .max_bytes = largest_answer,
        .cancelled = &cancelled,
        .method = call.method,
        .body = call.body,
    };
    HttpResponse response;
    try {
        static_cast<const HttpModule*>(load_module("http"))->send(request, response);
    } catch (const FileError& error) {
        response.error = error.what();
    }
    if (response.status != 0 && response.status / 100 != 2) {
        response.error = fmt::format("the server answered {}", response.status);
    }
    return response;
}

}  // namespace

Attendant::Attendant(const std::shared_ptr<const ui::Layout>& layout, bool use_devices)
    : kiosk_(layout), use_devices_(use_devices) {
    poll_set_.add(answered_.fd());
    open_devices(layout->kiosk.value_or(ui::KioskSetup()));
}

void Attendant::set_layout(std::shared_ptr<const ui::Layout> layout) {
    open_devices(layout->kiosk.value_or(ui::KioskSetup()));
    kiosk_.set_layout(std::move(layout));
}

void Attendant::handle(const ui::InputEvent& event, Player& player, Time now,
                       ui::World& world) {
    kiosk_.handle(event, now, world, [&](const std::shared_ptr<const ui::Visit>& visit) {
        world.visit = visit;
        return player.surface(event.output, now, world);
    });
    world.visit = kiosk_.visit();
}

Time Attendant::step(Player& player, Time now, ui::World& world) {
    if (devices_) {
        for (const ui::InputEvent& event : devices_->read()) {
            handle(event, player, now, world);
        }
        for (const std::string& line : devices_->take_news()) {
            log(line.starts_with("cannot") ? Priority::warning : Priority::info, "{}", line);
        }
    }

    ui::Performer& performer = kiosk_.performer();
    if (answered_.take()) {
        const HttpResponse response = answer_.get();
        performer.answer(response.error, response.body, now, world);
        kiosk_.refocus([&](const std::shared_ptr<const ui::Visit>& visit) {
            world.visit = visit;
            return player.surface("", now, world);
        });
    }
    if (std::optional<ui::Call> call = performer.take_call()) {
        send(std::move(*call));
    }
    log_problems(performer.take_problems());

    const Time due = kiosk_.step(now);
    world.visit = kiosk_.visit();
    return due;
}

// A kiosk without its devices is still a sign.
void Attendant::open_devices(const ui::KioskSetup& setup) {
    const std::pair wanted(setup.keymap, setup.lock);
    if (!use_devices_ || std::exchange(opened_with_, wanted) == wanted) {
        return;
    }
    try {
        devices_.reset();
        devices_ = static_cast<const ui::InputModule*>(load_module("input"))
                       ->open(setup.keymap, setup.lock);
        poll_set_.add(devices_->fd());
    } catch (const std::runtime_error& error) {
        log(Priority::error, "there is no input: {}", error.what());
    }
}

void Attendant::send(ui::Call call) {
    std::packaged_task task(
        [this, call = std::move(call)] { return exchange_call(call, cancelled_); });
    answer_ = task.get_future();
    caller_ = std::jthread([this, task = std::move(task)]() mutable {
        task();
        answered_.signal();
    });
}

}  // namespace vitrine::runtime
