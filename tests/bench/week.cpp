// week LAYOUT
// Plays a week of a layout's scene with time injected, and prints the seconds that took and the
// heap in MiB after the second day and at the end. Motion is sampled every ten minutes, so that the
// schedules are what is measured. Nothing is painted.

#include <fmt/core.h>
#include <malloc.h>

#include "runtime/sources/store.h"
#include "ui/loader/load_layout.h"
#include "ui/scene/scene.h"

int main(int /*argc*/, char** argv) try {
    using namespace vitrine;
    using namespace std::chrono_literals;
    const auto heap_mib = [] {
        return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd) / (1 << 20);
    };

    const auto layout = ui::load_layout(argv[1]);
    const Time start = *ui::parse_rfc3339("2026-03-26T00:00:00Z");  // Europe's clocks change in it
    runtime::SourceStore store("cache");
    store.set_layout(*layout, start);
    ui::Scene scene(layout,
                    ui::fit_canvas(layout->canvas, {}, {}, {480, 480}, Rotation::none, 4096));

    const Instant began = monotonic_now();
    double early_heap = 0;
    for (Time now = start; now < start + 7 * 24h;) {
        const Time data_due = store.step(now);
        scene.advance_to(now, {store.data()});
        scene.mark_shown();
        early_heap = now <= start + 48h ? heap_mib() : early_heap;
        now = std::min({data_due, now + 10min,
                        scene.next_change() < now + 1min ? never : scene.next_change()});
    }
    fmt::print("{} {} {}\n", std::chrono::duration<double>(monotonic_now() - began).count(),
               early_heap, heap_mib());
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
