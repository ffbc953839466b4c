#pragma once

#include <memory>
#include <string>
#include <string_view>

struct _GChecksum;  // NOLINT(bugprone-reserved-identifier): GLib's own name

namespace vitrine {

// SHA-256, as 64 hexadecimal digits.
class Digest {
public:
    Digest();

    void add(std::string_view bytes);
    [[nodiscard]] std::string finish() &&;

private:
    std::shared_ptr<_GChecksum> state_;
};

[[nodiscard]] std::string sha256(std::string_view bytes);

}  // namespace vitrine
