#include <mosquitto.h>
#include <sys/socket.h>

#include <condition_variable>
#include <map>
#include <mutex>
#include <random>
#include <system_error>
#include <thread>

#include "base/module.h"
#include "base/owned.h"
#include "runtime/net/mqtt_module.h"

namespace vitrine::runtime {
namespace {

using namespace std::chrono_literals;

constexpr int keep_alive_seconds = 60;
constexpr int largest_message = 16 << 20;

// The client shares this with its thread, which may be stuck in a look-up or a connect when the
// client is destroyed.
class Link {
public:
    explicit Link(MqttOptions options) : options_(std::move(options)) {}

    // Screens that lost the broker together must not all come back together.
    void run() {
        std::minstd_rand random(std::random_device{}());
        for (std::chrono::milliseconds longest = 2s;;
             longest = std::min<std::chrono::milliseconds>(2 * longest, 60s)) {
            const auto began = std::chrono::steady_clock::now();
            tell({MqttEvent::Type::lost, "", stay_connected()});
            longest = accepted_ && std::chrono::steady_clock::now() - began > 10s ? 2s : longest;

            std::unique_lock lock(mutex_);
            const auto pause = longest / 4 + longest * 3 / 4 * (random() % 1000) / 1000;
            if (changed_.wait_for(lock, pause, [&] { return stopped_; })) {
                ended_ = true;
                changed_.notify_all();
                return;
            }
        }
    }

    // The socket is shut with no DISCONNECT, so that the broker publishes the will. Returns false
    // if the thread is still running.
    bool stop() {
        std::unique_lock lock(mutex_);
        stopped_ = true;
        if (connection_ != nullptr) {
            shutdown(mosquitto_socket(connection_), SHUT_RDWR);
        }
        changed_.notify_all();
        return changed_.wait_for(lock, 2s, [&] { return ended_; });
    }

    template <class ResolvedRequest>
    bool with_connection(const ResolvedRequest& call) {
        const std::scoped_lock lock(mutex_);
        return connection_ != nullptr && call(connection_) == MOSQ_ERR_SUCCESS;
    }

    void subscribe(const std::string& topic) {
        with_connection([&](mosquitto* to) {
            int id = 0;
            const int result = mosquitto_subscribe(to, &id, topic.c_str(), 1);
            pending_topics_[id] = topic;
            return result;
        });
    }

private:
    // Returns why the connection ended.
    std::string stay_connected() {
        const Owned<mosquitto, mosquitto_destroy> handle(mosquitto_new(
            options_.client_id.empty() ? nullptr : options_.client_id.c_str(), true, this));
        accepted_ = false;
        refusal_.clear();
        int result = set_up(handle.get());
        if (result == MOSQ_ERR_SUCCESS) {
            result = mosquitto_connect(handle.get(), options_.host.c_str(), options_.port,
                                       keep_alive_seconds);
        }
        for (set_connection(result == MOSQ_ERR_SUCCESS ? handle.get() : nullptr);
             result == MOSQ_ERR_SUCCESS && !is_stopped();) {
            result = mosquitto_loop(handle.get(), keep_alive_seconds * 1000 / 4, 1);
        }
        const std::string cause = result == MOSQ_ERR_ERRNO ? std::generic_category().message(errno)
                                                           : mosquitto_strerror(result);
        set_connection(nullptr);
        return refusal_.empty() ? cause : refusal_;
    }

    int set_up(mosquitto* handle) const {
        mosquitto_threaded_set(handle, true);
        mosquitto_int_option(handle, MOSQ_OPT_TCP_NODELAY, 1);
        mosquitto_connect_callback_set(handle, on_connect);
        mosquitto_message_callback_set(handle, on_message);
        mosquitto_subscribe_callback_set(handle, on_subscribe);
        mosquitto_log_callback_set(handle, on_log);
        mosquitto_publish_callback_set(handle, [](mosquitto*, void* self, int) {
            static_cast<Link*>(self)->tell({MqttEvent::Type::delivered});
        });
        if (!options_.user.empty()) {
            mosquitto_username_pw_set(
                handle, options_.user.c_str(),
                options_.password.empty() ? nullptr : options_.password.c_str());
        }
        if (constexpr std::string_view gone = "false"; !options_.will_topic.empty()) {
            mosquitto_will_set(handle, options_.will_topic.c_str(), gone.size(), gone.data(), 1,
                               true);
        }
        if (!options_.tls) {
            return MOSQ_ERR_SUCCESS;
        }
        const auto or_null = [](const std::string& file) {
            return file.empty() ? nullptr : file.c_str();
        };
        if (options_.ca_file.empty()) {
            const int result = mosquitto_int_option(handle, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
            if (options_.certificate_file.empty()) {
                return result;
            }
        }

        // The library takes a client's certificate only with some to trust. A key that has a
        // password must fail, and not ask for it on the terminal.
        return mosquitto_tls_set(handle, or_null(options_.ca_file),
                                 options_.ca_file.empty() ? "/etc/ssl/certs" : nullptr,
                                 or_null(options_.certificate_file), or_null(options_.key_file),
                                 [](char*, int, int, void*) { return 0; });
    }

    static void on_subscribe(mosquitto* /*handle*/, void* context, int id, int count,
                             const int* granted) {
        constexpr int first_refusal = 0x80;
        Link& self = *static_cast<Link*>(context);
        std::unique_lock lock(self.mutex_);
        const auto pending = self.pending_topics_.extract(id);
        lock.unlock();
        if (pending && count > 0) {
            self.tell(
                {*granted >= first_refusal ? MqttEvent::Type::refused : MqttEvent::Type::subscribed,
                 pending.mapped()});
        }
    }

    static void on_connect(mosquitto* /*handle*/, void* context, int code) {
        Link& self = *static_cast<Link*>(context);
        self.accepted_ = code == 0;
        if (self.accepted_) {
            self.tell({MqttEvent::Type::connected});
        } else {
            self.refusal_ = mosquitto_connack_string(code);
        }
    }

    static void on_message(mosquitto* /*handle*/, void* self, const mosquitto_message* message) {
        if (const auto* const bytes = static_cast<const char*>(message->payload);
            message->payloadlen <= largest_message) {
            static_cast<Link*>(self)->tell({MqttEvent::Type::message,
                                            message->topic,
                                            {bytes, bytes + message->payloadlen},
                                            message->retain});
        }
    }

    // Only the log says what is wrong with a certificate.
    static void on_log(mosquitto* /*handle*/, void* context, int level, const char* line) {
        if (Link& self = *static_cast<Link*>(context);
            level == MOSQ_LOG_ERR && self.refusal_.empty()) {
            self.refusal_ = line;
        }
    }

    void tell(MqttEvent event) {
        if (const std::scoped_lock lock(mutex_); !stopped_) {
            options_.on_event(std::move(event));
        }
    }

    void set_connection(mosquitto* connection) {
        const std::scoped_lock lock(mutex_);
        connection_ = connection;
        pending_topics_.clear();
    }

    bool is_stopped() {
        const std::scoped_lock lock(mutex_);
        return stopped_;
    }

    const MqttOptions options_;
    bool accepted_ = false;
    std::string refusal_;

    std::mutex mutex_;
    std::condition_variable changed_;
    mosquitto* connection_ = nullptr;
    std::map<int, std::string> pending_topics_;  // by the id of the request to subscribe
    bool stopped_ = false;
    bool ended_ = false;
};

class Client : public MqttClient {
public:
    explicit Client(MqttOptions options)
        : link_(std::make_shared<Link>(std::move(options))),
          thread_([link = link_] { link->run(); }) {}

    ~Client() override { link_->stop() ? thread_.join() : thread_.detach(); }

    void subscribe(const std::string& topic) override { link_->subscribe(topic); }

    void unsubscribe(const std::string& topic) override {
        link_->with_connection(
            [&](mosquitto* to) { return mosquitto_unsubscribe(to, nullptr, topic.c_str()); });
    }

    bool publish(const std::string& topic, const std::string& payload, bool retain) override {
        return link_->with_connection([&](mosquitto* to) {
            return mosquitto_publish(to, nullptr, topic.c_str(), static_cast<int>(payload.size()),
                                     payload.data(), 1, retain);
        });
    }

private:
    std::shared_ptr<Link> link_;
    std::thread thread_;
};

std::unique_ptr<MqttClient> connect_client(MqttOptions options) {
    [[maybe_unused]] static const int started = mosquitto_lib_init();
    return std::make_unique<Client>(std::move(options));
}

}  // namespace

VITRINE_EXPORT_MODULE(MqttModule, connect_client);

}  // namespace vitrine::runtime
