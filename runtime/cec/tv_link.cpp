#include "runtime/cec/tv_link.h"

#include <sys/epoll.h>

#include "base/log.h"
#include "base/timer_fd.h"

namespace vitrine::cec {

TvLink::TvLink(std::string device)
    : device_(std::move(device)),
      events_(checked_fd(epoll_create1(EPOLL_CLOEXEC), "epoll_create1")) {}

void TvLink::set_connector(const ConnectorName& connector) {
    probed_ = true;
    if (std::exchange(connector_, connector) != connector && device_.empty()) {
        adapter_.reset();
        controller_ = {};
        retry_.reset();
    }
}

Time TvLink::step(bool on, Time now) {
    try {
        if (!adapter_) {
            if (!retry_.is_due(now)) {
                return retry_.due();
            }
            retry_.schedule(now);
            open_adapter();
        }
        if (std::exchange(probed_, false)) {
            update_physical_address();
        }
        controller_.set_wanted(on);
        const Time due = controller_.step(now);
        for (const cec_msg& message : controller_.take_outgoing()) {
            adapter_->transmit(message);
        }
        return due;
    } catch (const std::runtime_error& error) {
        give_up_adapter(error.what());
        return retry_.due();
    }
}

void TvLink::read_events() {
    if (!adapter_) {
        return;
    }
    try {
        if (const std::optional<Address> address = adapter_->read_address_change()) {
            controller_.set_address(*address);
        }
        while (const std::optional<cec_msg> message = adapter_->receive()) {
            controller_.receive(*message);
        }
    } catch (const std::system_error& error) {
        give_up_adapter(error.what());
    }
}

TvStatus TvLink::status() const {
    return {
        .connector = connector_.name,
        .adapter = adapter_ ? adapter_->path() : "",
        .power = controller_.power(),
        .is_active_source = controller_.is_active_source(),
        .problem = problem_,
    };
}

void TvLink::open_adapter() {
    const std::string path =
        device_.empty() ? choose_adapter(list_adapters(), connector_) : device_;
    try {
        adapter_.emplace(path);
    } catch (const std::system_error& error) {
        throw std::runtime_error(fmt::format("{}: {}", path, error.what()));
    }
    epoll_event interest{.events = EPOLLIN | EPOLLPRI};
    if (epoll_ctl(events_.get(), EPOLL_CTL_ADD, adapter_->fd(), &interest) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot watch it");
    }
    probed_ = true;
    problem_.clear();
    log(Priority::info, "switching the TV through {}", path);
}

void TvLink::update_physical_address() {
    if (adapter_->needs_physical_address()) {
        adapter_->set_physical_address(physical_address_of(connector_));
    }
}

void TvLink::give_up_adapter(const std::string& problem) {
    const std::string text = fmt::format("cannot switch the TV{}: {}{}",
                                         connector_.name.empty() ? "" : " on " + connector_.name,
                                         adapter_ ? adapter_->path() + ": " : "", problem);
    adapter_.reset();
    controller_ = {};
    if (std::exchange(problem_, text) != text) {
        log("{}", text);
    }
}

}  // namespace vitrine::cec
