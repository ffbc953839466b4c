#include "base/mailbox.h"

namespace vitrine {

void Mailbox::post(Task task) {
    const std::scoped_lock lock(mutex_);
    if (!closed_) {
        tasks_.push_back(std::move(task));
        posted_.signal();
    }
}

void Mailbox::serve() {
    std::vector<Task> tasks;
    if (const std::scoped_lock lock(mutex_); !tasks_.empty()) {
        posted_.take();
        tasks.swap(tasks_);
    }
    for (const Task& task : tasks) {
        task();
    }
}

void Mailbox::close() {
    const std::scoped_lock lock(mutex_);
    closed_ = true;
    tasks_.clear();
}

void Worker::post(Task task) {
    const std::scoped_lock lock(mutex_);
    tasks_.push_back(std::move(task));
    posted_.notify_one();
    if (!thread_.joinable()) {
        thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
    }
}

void Worker::run(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (posted_.wait(lock, stop, [&] { return !tasks_.empty(); })) {
        const Task task = std::move(tasks_.front());
        tasks_.pop_front();
        lock.unlock();
        task();
        lock.lock();
    }
}

}  // namespace vitrine
