#include "display/vk_layer/present_queue.h"

#include <algorithm>

#include "display/vk_layer/plane_source.h"
#include "display/vk_layer/presentation_engine.h"

namespace vitrine::layer {
namespace {

using namespace std::chrono_literals;

// How long a frame waits for an image that the application acquired but does not present.
constexpr auto longest_open_frame = 500ms;

bool same_placements(const scanout::Frame& a, const scanout::Frame& b) {
    return a.mode == b.mode && a.powered == b.powered &&
           std::equal(a.planes.begin(), a.planes.end(), b.planes.begin(), b.planes.end(),
                      [](const scanout::PlaneState& x, const scanout::PlaneState& y) {
                          return x.plane == y.plane && x.placement == y.placement;
                      });
}

bool has_damage(const scanout::Frame& frame) {
    return std::any_of(frame.planes.begin(), frame.planes.end(),
                       [](const scanout::PlaneState& state) { return !state.damage.empty(); });
}

scanout::PlaneState unchanged(scanout::PlaneState state) {
    state.damage = {};
    state.ready = nullptr;
    return state;
}

}  // namespace

const scanout::Connector& PresentQueue::connector() const {
    static const scanout::Connector gone;
    const std::vector<scanout::Connector>& connectors = engine_.description().connectors;
    return index_ < connectors.size() ? connectors[index_] : gone;
}

const char* PresentQueue::lasting_name() {
    return names_.insert(connector().name).first->c_str();
}

DisplayMode& PresentQueue::lasting_mode(const Mode& mode) {
    const auto found = std::find_if(modes_.begin(), modes_.end(),
                                    [&](const DisplayMode& known) { return known.mode == mode; });
    return found != modes_.end() ? *found : modes_.emplace_back(DisplayMode{this, mode});
}

scanout::CommitTracker& PresentQueue::tracker() const {
    return engine_.tracker();
}

void PresentQueue::on_lost() {
    intended_.clear();
    shown_.clear();
    vacating_.clear();
    check_flip();
    on_vblank();
    wake_.notify_all();
    engine_.report_change();
}

bool PresentQueue::has_source_on(uint32_t plane) const {
    return std::any_of(sources_.begin(), sources_.end(), [&](const PlaneSource* source) {
        return source->surface().plane == plane && source->status() == VK_SUCCESS &&
               !source->ring.retired;
    });
}

void PresentQueue::attach(PlaneSource& source) {
    if (!thread_.joinable()) {
        thread_ = start_thread("vitrine-commit", [this] { run(); });
    }
    if (!claim_) {
        claim_.emplace(tracker(), index_);
    }
    sources_.insert(&source);
}

void PresentQueue::detach(Lock& lock, PlaneSource& source) {
    close_frame_with(source);
    engine_.wait(lock, UINT64_MAX, [&] { return !source.ring.has_queued(); });

    sources_.erase(&source);
    const auto is_its = [&](const auto& entry) { return entry.second.source == &source; };
    std::erase_if(intended_, is_its);
    std::erase_if(shown_, is_its);
    if (sources_.empty()) {
        claim_.reset();
    }
    close_frame_if_complete(lock);
}

// A frame that is still queued may already do without the plane.
void PresentQueue::vacate(Lock& lock, uint32_t plane) {
    if (committed().find(plane) != nullptr) {
        wait_until_idle(lock);
    }
    if (!tracker().try_to_free_plane(index_, plane)) {
        vacating_.insert(plane);
        wake_.notify_all();
        wait_until_idle(lock);
    }
}

void PresentQueue::add(Present present) {
    const uint32_t plane = present.state.plane;
    if (open_.contains(plane)) {
        close_frame();
    }
    if (open_.empty()) {
        open_until_ = monotonic_now() + longest_open_frame;
    }

    // Damage is relative to the same swapchain's last present, which a newcomer has not had.
    const auto before = intended_.find(plane);
    if (before != intended_.end() && before->second.source != present.source) {
        present.state.damage = whole(present.size);
    }
    present.source->ring.queue(present.image);
    open_.emplace(plane, std::move(present));
}

const Present* PresentQueue::last_present_on(uint32_t plane) const {
    for (const Presents* presents : {&open_, &intended_}) {
        if (const auto found = presents->find(plane); found != presents->end()) {
            return &found->second;
        }
    }
    return nullptr;
}

// A frame that only moves planes has nothing to wait for, so it is not worth waking the thread.
void PresentQueue::close_frame_if_complete(Lock& lock) {
    const bool more_to_come =
        std::any_of(sources_.begin(), sources_.end(), [](const PlaneSource* source) {
            return source->ring.present_expected && source->status() == VK_SUCCESS;
        });
    const bool only_moves =
        !open_.empty() && std::none_of(open_.begin(), open_.end(),
                                       [](const auto& entry) { return entry.second.on_gpu; });
    if (more_to_come) {
        if (!open_.empty()) {
            wake_.notify_all();  // to mind open_until_
        }
    } else if (only_moves && !busy_ && !has_work()) {
        queue_open_frame();
        start_frame(lock);
    } else {
        close_frame();
    }
}

void PresentQueue::close_frame_with(const PlaneSource& source) {
    const auto found = open_.find(source.surface().plane);
    if (found != open_.end() && found->second.source == &source) {
        close_frame();
    }
}

// Updates `planes` by `presents`, and returns the frame that shows them. A present in another
// mode displaces all planes of the old one.
scanout::Frame PresentQueue::frame_after(Presents& planes, const Presents& presents) const {
    scanout::Frame frame{.connector = index_, .powered = powered_};
    for (const auto& [plane, present] : presents) {
        frame.mode = present.source->surface().mode;
        planes[plane] = present;
    }
    std::erase_if(planes, [&](const auto& entry) {
        return entry.second.source->surface().mode != frame.mode;
    });
    for (auto& [plane, present] : planes) {
        frame.planes.push_back(present.state);
        present.state = unchanged(present.state);
    }
    if (const auto lowest = moves_lone_plane_ ? substitute_for_lone_plane(frame) : std::nullopt) {
        frame.planes.front().plane = *lowest;
    }
    return frame;
}

void PresentQueue::close_frame() {
    if (!open_.empty()) {
        queue_open_frame();
    }
    if (!busy_ && has_work()) {
        wake_.notify_all();
    }
}

void PresentQueue::queue_open_frame() {
    Presents presents = std::exchange(open_, {});
    const bool alive = std::all_of(presents.begin(), presents.end(), [](const auto& entry) {
        return entry.second.source->status() == VK_SUCCESS;
    });
    Presents planes = intended_;
    scanout::Frame frame = frame_after(planes, presents);

    // A busy device has given no verdict. The commit will ask it again.
    std::optional<scanout::Refusal> refusal = alive ? tracker().test(frame) : std::nullopt;
    if (refusal && refusal->cause == scanout::Refusal::Cause::invalid) {
        if (const std::optional<uint32_t> lowest = substitute_for_lone_plane(frame)) {
            frame.planes.front().plane = *lowest;
            refusal = tracker().test(frame);
            moves_lone_plane_ = !refusal;
        }
    }
    const bool accepted = alive && (!refusal || refusal->cause == scanout::Refusal::Cause::busy);

    if (!accepted) {
        for (const auto& [plane, present] : presents) {
            present.source->ring.out_of_date = true;
        }
    } else {
        for (PlaneSource* source : sources_) {
            const auto displaced = intended_.find(source->surface().plane);
            source->ring.out_of_date |= displaced != intended_.end() &&
                                        displaced->second.source == source &&
                                        source->surface().mode != frame.mode;
        }
        intended_ = std::move(planes);
        replace_waiting_presents(presents);
    }

    // Even a refused frame is queued: its images are busy until the GPU is done with them.
    queue_.push_back({std::move(presents), accepted, epoch()});
}

// In mailbox mode a present takes the place of one that still waits, and inherits its damage. The
// waiting frame goes only as a whole, so that every commit is an arrangement that was tested.
void PresentQueue::replace_waiting_presents(Presents& newer) {
    const auto is_replaced = [&](const auto& entry) {
        const auto found = newer.find(entry.first);
        return entry.second.source->is_mailbox() && found != newer.end() &&
               found->second.source == entry.second.source && !found->second.keeps_picture;
    };
    if (queue_.empty() || !queue_.back().accepted || queue_.back().epoch != epoch() ||
        !std::all_of(queue_.back().presents.begin(), queue_.back().presents.end(), is_replaced)) {
        return;
    }
    for (const auto& [plane, older] : queue_.back().presents) {
        Present& present = newer.at(plane);
        present.state.damage = present.state.damage | older.state.damage;
        present.id = std::max(present.id, older.id);
        if (older.source->ring.discard(older.image)) {
            engine_.wake_client();
        }
    }
    queue_.pop_back();
    engine_.announce_progress();
}

// Qt shows its one surface on the topmost plane, but some drivers, such as amdgpu, light a display
// only with its lowest plane on. Alone on the screen, a picture looks the same on either.
std::optional<uint32_t> PresentQueue::substitute_for_lone_plane(const scanout::Frame& frame) const {
    const std::vector<scanout::Plane>& all = engine_.description().planes;
    const auto lowest = std::find_if(
        all.begin(), all.end(), [&](const scanout::Plane& plane) { return plane.reaches(index_); });
    const auto index = static_cast<uint32_t>(lowest - all.begin());
    if (frame.planes.size() != 1 || lowest == all.end() || lowest->connectors.size() != 1 ||
        frame.planes.front().plane == index) {
        return std::nullopt;
    }
    return index;
}

void PresentQueue::set_power(Lock& lock, bool on) {
    powered_ = on;
    wake_.notify_all();
    wait_until_idle(lock);
}

void PresentQueue::wait_until_idle(Lock& lock) {
    engine_.wait(lock, UINT64_MAX, [&] { return !busy_ && !has_work(); });
}

void PresentQueue::request_vblank() {
    if (!connector().usable()) {
        on_vblank();
    } else if (!std::exchange(vblank_requested_, true)) {
        engine_.scanout().request_vblank(index_);
    }
}

void PresentQueue::on_vblank() {
    vblank_requested_ = false;
    ++vblank_count_;
    engine_.announce_progress();
}

void PresentQueue::check_flip() {
    if (awaiting_flip_ && !tracker().is_flipping(index_)) {
        awaiting_flip_ = false;
        finish_frame();
    }
}

void PresentQueue::stop() {
    {
        const Lock lock = engine_.lock();
        stopping_ = true;
        wake_.notify_all();
    }
    if (thread_.joinable()) {
        thread_.join();
    }
}

bool PresentQueue::needs_amending() const {
    return !committed().planes.empty() && (committed().powered != powered_ || !vacating_.empty());
}

void PresentQueue::run() {
    Lock lock = engine_.lock();
    while (!stopping_) {
        if (!busy_ && has_work()) {
            start_frame(lock);
        } else if (open_.empty()) {
            wake_.wait(lock);
        } else if (monotonic_now() < open_until_) {
            wake_.wait_until(lock, open_until_);
        } else {
            for (PlaneSource* source : sources_) {
                source->ring.present_expected = false;
            }
            close_frame();
        }
    }
}

// A frame finishes with its flip, on whichever thread hears of that, or at once if it commits
// nothing.
void PresentQueue::start_frame(Lock& lock) {
    busy_ = true;
    in_flight_ = take_batch();
    try {
        if (in_flight_.presents.empty()) {
            amend(lock);
        } else {
            show(lock, in_flight_);
        }
    } catch (const std::exception& error) {
        tracker().lose(index_, error.what());
    }
    if (!awaiting_flip_) {
        finish_frame();
    }
}

// Whatever did not reach the screen, or has left it, is free again.
void PresentQueue::finish_frame() {
    for (const auto& [plane, present] : in_flight_.presents) {
        present.source->ring.dequeue(present.image, present.id);
    }
    in_flight_ = {};
    for (PlaneSource* source : sources_) {
        const auto shown = shown_.find(source->surface().plane);
        const bool on_screen = shown != shown_.end() && shown->second.source == source;
        if (source->ring.keep_only(on_screen ? std::optional(shown->second.image_shown)
                                             : std::nullopt)) {
            engine_.wake_client();
        }
    }
    busy_ = false;
    if (has_work()) {
        wake_.notify_all();
    }
    engine_.announce_progress();
}

// Frames for different planes share a commit, so that independent swapchains each get the full
// rate.
PresentQueue::Batch PresentQueue::take_batch() {
    if (queue_.empty()) {
        return {};
    }
    Batch batch = std::move(queue_.front());
    queue_.pop_front();

    const auto overlaps = [&](const auto& entry) { return batch.presents.contains(entry.first); };
    while (!queue_.empty() && batch.accepted && queue_.front().accepted &&
           queue_.front().epoch == batch.epoch &&
           std::none_of(queue_.front().presents.begin(), queue_.front().presents.end(), overlaps)) {
        batch.presents.merge(queue_.front().presents);
        queue_.pop_front();
    }
    return batch;
}

void PresentQueue::show(Lock& lock, const Batch& batch) {
    lock.unlock();
    const bool painted =
        std::all_of(batch.presents.begin(), batch.presents.end(),
                    [](const auto& entry) { return entry.second.source->finish(entry.second); });
    lock.lock();

    if (!batch.accepted || batch.epoch != epoch()) {
        return;
    }
    if (!painted) {
        tracker().lose(index_, "the GPU did not finish a frame");
        return;
    }
    Presents planes = shown_;
    const scanout::Frame frame = frame_after(planes, batch.presents);
    if (std::exchange(must_commit_, false) || has_damage(frame) ||
        !same_placements(frame, committed())) {
        shown_ = std::move(planes);
        commit(lock, frame);
    }
}

void PresentQueue::amend(Lock& lock) {
    scanout::Frame frame{.connector = index_, .mode = committed().mode, .powered = powered_};
    for (const scanout::PlaneState& state : committed().planes) {
        if (!vacating_.contains(state.plane)) {
            frame.planes.push_back(unchanged(state));
        }
    }
    for (const uint32_t plane : std::exchange(vacating_, {})) {
        intended_.erase(plane);
        shown_.erase(plane);
    }
    if (frame.planes.empty()) {
        tracker().release(index_);
    } else {
        commit(lock, frame);
    }
}

void PresentQueue::commit(Lock& lock, const scanout::Frame& frame) {
    using Cause = scanout::Refusal::Cause;
    const auto is_lost = [this, before = epoch()] { return epoch() != before; };

    std::optional<scanout::Refusal> refusal = tracker().commit(frame);
    while (refusal && refusal->cause == Cause::busy &&
           !wake_.wait_for(lock, scanout::CommitTracker::busy_retry_interval, is_lost)) {
        refusal = tracker().commit(frame);
    }

    // The present calls have returned, so it is too late to ask for another arrangement.
    if (refusal && refusal->cause == Cause::invalid) {
        tracker().lose(index_, "a commit failed: " + refusal->reason);
    }
    awaiting_flip_ = !refusal;
}

}  // namespace vitrine::layer
