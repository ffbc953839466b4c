#include "runtime/browser/timer.h"

#include <glib.h>

#include <algorithm>

namespace vitrine::browser {

void Timer::start(std::chrono::milliseconds delay) {
    stop();
    const auto on_timeout = [](void* data) -> gboolean {
        auto& timer = *static_cast<Timer*>(data);
        timer.source_ = 0;
        timer.on_due_();
        return G_SOURCE_REMOVE;
    };
    source_ = g_timeout_add(static_cast<guint>(std::clamp<int64_t>(delay.count(), 0, G_MAXINT)),
                            on_timeout, this);
}

void Timer::stop() {
    if (source_ != 0) {
        g_source_remove(std::exchange(source_, 0));
    }
}

}  // namespace vitrine::browser
