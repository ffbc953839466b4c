#include <archive.h>
#include <archive_entry.h>
#include <sodium.h>

#include <array>
#include <stdexcept>

#include "base/module.h"
#include "base/owned.h"
#include "runtime/deploy/bundle_module.h"

namespace vitrine::runtime {
namespace {

const unsigned char* bytes_of(std::string_view text) {
    return reinterpret_cast<const unsigned char*>(text.data());
}

void start_sodium() {
    if (sodium_init() < 0) {
        throw std::runtime_error("libsodium could not start");
    }
}

struct KeyPair {
    explicit KeyPair(const std::string& seed) {
        start_sodium();
        crypto_sign_seed_keypair(open.data(), secret.data(), bytes_of(seed));
    }

    std::array<unsigned char, crypto_sign_PUBLICKEYBYTES> open{};
    std::array<unsigned char, crypto_sign_SECRETKEYBYTES> secret{};
};

std::string make_seed() {
    start_sodium();
    std::string seed(crypto_sign_SEEDBYTES, '\0');
    randombytes_buf(seed.data(), seed.size());
    return seed;
}

std::string public_key(const std::string& seed) {
    const KeyPair keys(seed);
    return {keys.open.begin(), keys.open.end()};
}

std::string sign(const std::string& seed, std::string_view message) {
    std::array<unsigned char, crypto_sign_BYTES> signature{};
    crypto_sign_detached(signature.data(), nullptr, bytes_of(message), message.size(),
                         KeyPair(seed).secret.data());
    return {signature.begin(), signature.end()};
}

bool verify(const std::string& key, std::string_view message, std::string_view signature) {
    start_sodium();
    return signature.size() == crypto_sign_BYTES &&
           crypto_sign_verify_detached(bytes_of(signature), bytes_of(message), message.size(),
                                       bytes_of(key)) == 0;
}

// A warning is about a name's encoding, which we take as bytes.
la_ssize_t checked(archive* tar, la_ssize_t result) {
    if (result < 0 && result != ARCHIVE_WARN) {
        const char* const cause = archive_error_string(tar);
        throw std::runtime_error(cause != nullptr ? cause : "it is damaged");
    }
    return result;
}

// No other format and no decompressor is enabled, so the content cannot outgrow the file.
class Reader : public TarReader {
public:
    explicit Reader(int fd) {
        archive_read_support_format_tar(tar_.get());
        checked(tar_.get(), archive_read_open_fd(tar_.get(), fd, buffer_.size()));
    }

    std::optional<TarMember> next() override {
        archive_entry* entry = nullptr;
        if (checked(tar_.get(), archive_read_next_header(tar_.get(), &entry)) == ARCHIVE_EOF) {
            return std::nullopt;
        }
        const char* const name = archive_entry_pathname(entry);
        return TarMember{
            name != nullptr ? name : "", static_cast<uint64_t>(archive_entry_size(entry)),
            archive_entry_filetype(entry) == AE_IFREG && archive_entry_hardlink(entry) == nullptr};
    }

    std::string_view read() override {
        const la_ssize_t count =
            checked(tar_.get(), archive_read_data(tar_.get(), buffer_.data(), buffer_.size()));
        return {buffer_.data(), static_cast<size_t>(std::max<la_ssize_t>(count, 0))};
    }

private:
    Owned<archive, archive_read_free> tar_{archive_read_new()};
    std::array<char, 64 << 10> buffer_{};
};

// GNU's format takes long names as bytes, whatever the locale.
class Writer : public TarWriter {
public:
    explicit Writer(int fd) {
        archive_write_set_format_gnutar(tar_.get());
        checked(tar_.get(), archive_write_open_fd(tar_.get(), fd));
    }

    void begin(const TarMember& member) override {
        const Owned<archive_entry, archive_entry_free> entry(archive_entry_new());
        archive_entry_copy_pathname(entry.get(), member.name.c_str());
        archive_entry_set_size(entry.get(), static_cast<la_int64_t>(member.size));
        archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
        checked(tar_.get(), archive_write_header(tar_.get(), entry.get()));
    }

    void write(std::string_view bytes) override {
        checked(tar_.get(), archive_write_data(tar_.get(), bytes.data(), bytes.size()));
    }

    void finish() override { checked(tar_.get(), archive_write_close(tar_.get())); }

private:
    Owned<archive, archive_write_free> tar_{archive_write_new()};
};

std::unique_ptr<TarReader> read_tar(int fd) {
    return std::make_unique<Reader>(fd);
}

std::unique_ptr<TarWriter> write_tar(int fd) {
    return std::make_unique<Writer>(fd);
}

}  // namespace

VITRINE_EXPORT_MODULE(BundleModule, make_seed, public_key, sign, verify, read_tar, write_tar);

}  // namespace vitrine::runtime
