#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "base/module.h"

// What the module "bundle" exports: Ed25519 and tar. It throws std::runtime_error.
namespace vitrine::runtime {

struct TarMember {
    std::string name;
    uint64_t size = 0;
    bool is_plain_file = true;
};

class TarReader {
public:
    virtual ~TarReader() = default;

    [[nodiscard]] virtual std::optional<TarMember> next() = 0;

    // Empty at the end of the member. Valid until the next call.
    [[nodiscard]] virtual std::string_view read() = 0;
};

class TarWriter {
public:
    virtual ~TarWriter() = default;

    virtual void begin(const TarMember& member) = 0;
    virtual void write(std::string_view bytes) = 0;
    virtual void finish() = 0;
};

// Seeds and public keys have 32 bytes, and signatures 64.
struct BundleModule {
    static constexpr ModuleInterface interface { "bundle", 1 };

    std::string (*make_seed)();
    std::string (*public_key)(const std::string& seed);
    std::string (*sign)(const std::string& seed, std::string_view message);
    bool (*verify)(const std::string& public_key, std::string_view message,
                   std::string_view signature);

    std::unique_ptr<TarReader> (*read_tar)(int fd);
    std::unique_ptr<TarWriter> (*write_tar)(int fd);
};

}  // namespace vitrine::runtime
