#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <thread>

#include "base/timer_fd.h"

// A sign belongs to the loop's thread. These two carry work to it, and away from it.
namespace vitrine {

using Task = std::function<void()>;

// Any thread may post a task here, and the loop's thread runs it.
class Mailbox : NonCopyable {
public:
    void post(Task task);

    // Waits for the result. Throws what `question` threw, or std::future_error after `close`.
    template <class Question>
    auto ask(Question question) {
        auto task =
            std::make_shared<std::packaged_task<decltype(question())()>>(std::move(question));
        auto answer = task->get_future();
        post([task = std::move(task)] { (*task)(); });
        return answer.get();
    }

    // The loop calls `serve` when `fd` is readable, and `close` before it joins a thread that asks.
    [[nodiscard]] int fd() const { return posted_.fd(); }
    void serve();
    void close();

private:
    std::mutex mutex_;
    std::vector<Task> tasks_;
    bool closed_ = false;
    EventFd posted_;
};

// Runs tasks that may block on a thread of its own, in order. It finishes them all before it ends.
class Worker : NonCopyable {
public:
    void post(Task task);

private:
    void run(const std::stop_token& stop);

    std::mutex mutex_;
    std::condition_variable_any posted_;
    std::deque<Task> tasks_;
    std::jthread thread_;
};

}  // namespace vitrine
