#pragma once

#include "base/mailbox.h"
#include "runtime/loop/event_loop.h"
#include "runtime/net/web.h"
#include "runtime/preview/editor.h"
#include "runtime/sign/sign.h"

namespace vitrine::runtime {

struct PreviewOptions {
    Endpoint endpoint;
    std::filesystem::path layout_file;
    std::filesystem::path page_folder;
    std::map<std::string, std::filesystem::path> boards;  // It gives each board's profile.
    std::string board;
    std::filesystem::path live_profile;  // The virtual panel reads this copy of the chosen profile.
};

// Serves one page, which shows a sign's virtual panel, passes an author's input to the sign, and
// edits the layout's files.
class Preview : NonCopyable {
public:
    // It registers with the loop, and may set the loop's clock.
    Preview(PreviewOptions options, Sign& sign, EventLoop& loop);
    ~Preview();

    [[nodiscard]] std::string url() const {
        return "http://" + options_.endpoint.with_port(server_->port()) + '/';
    }

private:
    struct SentFrame {
        int64_t version = 0;
        std::shared_ptr<const Bitmap> screen;
    };

    // These run on a connection's thread.
    [[nodiscard]] RequestHandler receive(const WebRequest& request);
    [[nodiscard]] RequestHandler receive_for_editor(const WebRequest& request);
    [[nodiscard]] WebResponse editor_key();
    [[nodiscard]] bool is_from_our_page(const WebRequest& request) const;
    [[nodiscard]] WebResponse next_frame(int64_t known);

    // These run on the loop's thread.
    void apply_request(const std::string& path, const Json& body);
    void after_frame();
    void note_frame(std::span<const LayerFrame> layers, const Plan& plan);
    [[nodiscard]] Json describe();
    void announce();

    PreviewOptions options_;
    Sign& sign_;
    SignClock& clock_;
    Mailbox mailbox_;
    Editor editor_;
    const std::string editor_key_;
    Json plan_;
    Region damage_;
    Stats stats_at_start_;
    std::string problems_;

    std::mutex mutex_;
    std::condition_variable changed_;
    int64_t version_ = 1;
    std::deque<SentFrame> sent_;  // A page that has one of these gets only the differences.
    bool closing_ = false;
    std::unique_ptr<WebServer> server_;
};

}  // namespace vitrine::runtime
