// These tests have a program of their own, because a loop blocks signals and they count
// allocations.

#include "runtime/loop/event_loop.h"

#include <doctest/doctest.h>

#include <csignal>
#include <cstdlib>

namespace {

size_t allocations = 0;

}  // namespace

// NOLINTBEGIN(cppcoreguidelines-no-malloc)
void* operator new(size_t size) {
    ++allocations;
    if (void* const memory = std::malloc(size)) {
        return memory;
    }
    throw std::bad_alloc();
}

void operator delete(void* memory) noexcept {
    std::free(memory);
}

void operator delete(void* memory, size_t /*size*/) noexcept {
    std::free(memory);
}
// NOLINTEND(cppcoreguidelines-no-malloc)

namespace vitrine::runtime {
namespace {

using namespace std::chrono_literals;
using Phase = EventLoop::Phase;

TEST_CASE("a turn calls the handlers of readable descriptors, and then the steps by phase") {
    EventLoop loop;
    EventFd readable;
    const EventFd silent;
    std::string calls;
    const auto noting = [&](char name) {
        return [&calls, name](Time) {
            calls += name;
            return never;
        };
    };
    loop.add_step(Phase::after_frame, noting('c'));
    loop.add_step(Phase::frame, noting('b'));
    loop.add_step(Phase::before_frame, noting('a'));
    loop.watch([&] { return silent.fd(); }, noting('!'));
    loop.watch([] { return -1; }, noting('!'));
    loop.watch([&] { return readable.fd(); },
               [&](Time) {
                   calls += readable.take() ? 'R' : '!';
                   loop.stop_after(0s);
               });

    readable.signal();
    loop.run(system_time());
    CHECK(calls == "abcRabc");
}

TEST_CASE("the loop wakes once, at the earliest time that a step asked for on the sign's clock") {
    EventLoop loop;
    const Time start(24h);
    loop.clock().set(start);
    std::vector<Time> turns;
    loop.add_step(Phase::frame, [&](Time) { return start + 1h; });
    loop.add_step(Phase::frame, [&](Time now) {
        turns.push_back(now);
        if (turns.size() == 1) {
            return start + 20ms;
        }
        loop.stop_after(20ms);
        return never;
    });

    loop.run(start);
    REQUIRE(turns.size() == 2);
    CHECK(turns[0] == start);
    CHECK(turns[1] >= start + 20ms);
    CHECK(loop.times().asleep > 0s);
}

TEST_CASE("SIGHUP reloads before the next turn, and SIGTERM ends the loop") {
    EventLoop loop;
    std::string calls;
    loop.on_reload([&](Time) { calls += 'H'; });
    loop.add_step(Phase::frame, [&](Time) {
        calls += 's';
        REQUIRE(std::raise(calls == "s" ? SIGHUP : SIGTERM) == 0);
        return never;
    });

    loop.run(system_time());
    CHECK(calls == "sHs");
}

TEST_CASE("a thousand turns allocate nothing, although the watched descriptor changes") {
    const size_t at_first = allocations;
    EventLoop loop;
    std::array<EventFd, 2> events;
    size_t turns = 0;
    size_t handled = 0;
    loop.watch([&] { return events.at(turns % 2).fd(); },
               [&](Time) { handled += events.at(turns % 2).take() ? 1 : 0; });
    loop.add_step(Phase::frame, [&](Time) {
        events.at(++turns % 2).signal();
        if (turns == 1000) {
            loop.stop_after(0s);
        }
        return never;
    });
    const size_t before_running = allocations;

    loop.run(system_time());
    const size_t after_running = allocations;
    CHECK(before_running > at_first);  // This shows that the counting works.
    CHECK(after_running == before_running);
    CHECK(handled == 999);
}

}  // namespace
}  // namespace vitrine::runtime
