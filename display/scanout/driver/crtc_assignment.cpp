#include "display/scanout/driver/crtc_assignment.h"

#include <algorithm>
#include <set>

#include "base/strings.h"

namespace vitrine::scanout {
namespace {

// Matches connectors with CRTCs one at a time, by augmenting paths.
class CrtcMatcher {
public:
    CrtcMatcher(const CardFacts& card, const CrtcAssignment& previous)
        : card_(card), previous_(previous), assignment_(card.connectors.size()) {}

    // A connector that is in the way moves to another CRTC, unless it may be showing a picture.
    bool place(size_t connector, std::set<size_t>& visited) {
        const std::vector<size_t> crtcs = candidates(connector);
        auto chosen = std::find_if(crtcs.begin(), crtcs.end(),
                                   [&](size_t crtc) { return !user_of(assignment_, crtc); });
        if (chosen == crtcs.end()) {
            chosen = std::find_if(crtcs.begin(), crtcs.end(), [&](size_t crtc) {
                const std::optional<size_t> user = user_of(assignment_, crtc);
                return user && previous_[*user] != crtc && visited.insert(crtc).second &&
                       place(*user, visited);
            });
        }
        if (chosen != crtcs.end()) {
            assignment_[connector] = *chosen;
        }
        return chosen != crtcs.end();
    }

    [[nodiscard]] const CrtcAssignment& assignment() const { return assignment_; }

private:
    static std::optional<size_t> user_of(const CrtcAssignment& assignment, size_t crtc) {
        const auto found = std::find(assignment.begin(), assignment.end(), crtc);
        return found == assignment.end() ? std::nullopt
                                         : std::optional<size_t>(found - assignment.begin());
    }

    // The best comes first. Taking the CRTC that already drives the connector spares a flicker.
    [[nodiscard]] std::vector<size_t> candidates(size_t connector) const {
        const ConnectorFacts& facts = card_.connectors[connector];
        std::vector<size_t> crtcs;
        for (size_t crtc = 0; crtc < card_.crtcs; ++crtc) {
            if (has_crtc(facts.possible_crtcs, crtc)) {
                crtcs.push_back(crtc);
            }
        }
        const auto cost = [&](size_t crtc) {
            return std::tuple(previous_[connector] != crtc, user_of(previous_, crtc).has_value(),
                              facts.current_crtc != crtc);
        };
        std::stable_sort(crtcs.begin(), crtcs.end(),
                         [&](size_t a, size_t b) { return cost(a) < cost(b); });
        return crtcs;
    }

    const CardFacts& card_;
    const CrtcAssignment& previous_;
    CrtcAssignment assignment_;
};

}  // namespace

CrtcAssignment assign_crtcs(const CardFacts& card, CrtcAssignment previous,
                            const std::string& named) {
    previous.resize(card.connectors.size());
    std::vector<size_t> order;
    for (size_t index = 0; index < card.connectors.size(); ++index) {
        const ConnectorFacts& connector = card.connectors[index];
        if (connector.status != ConnectorStatus::disconnected && !connector.modes.empty()) {
            order.push_back(index);
        } else {
            previous[index].reset();
        }
    }

    // Among equals the first connector wins, because a screen that names none takes the first.
    const auto rank = [&](size_t index) {
        const ConnectorFacts& connector = card.connectors[index];
        return std::tuple(lowercase(connector.name) != lowercase(named),
                          connector.status != ConnectorStatus::connected, !previous[index]);
    };
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return rank(a) < rank(b); });

    CrtcMatcher matcher(card, previous);
    for (const size_t index : order) {
        std::set<size_t> visited;
        matcher.place(index, visited);
    }
    return matcher.assignment();
}

}  // namespace vitrine::scanout
