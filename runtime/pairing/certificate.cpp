#include "runtime/pairing/certificate.h"

#include <fmt/core.h>
#include <glib.h>

#include "base/digest.h"
#include "base/file.h"
#include "runtime/sign/host_addresses.h"
#include "runtime/state/folder_lock.h"

namespace vitrine::runtime {
namespace {

std::vector<std::string> names_of_this_machine(const std::string& address) {
    const HostAddresses host = this_host();
    std::vector<std::string> names{host.local_name(), host.name, "localhost", "127.0.0.1", "::1"};
    if (address != "0.0.0.0" && address != "::" && std::ranges::count(names, address) == 0) {
        names.push_back(address);
    }
    return names;
}

}  // namespace

// The certificate is written last, so a power cut between the two leads to a new pair.
Certificate own_certificate(const std::filesystem::path& folder, const std::string& address) {
    const std::filesystem::path certificate = folder / "tls.crt";
    const std::filesystem::path key = folder / "tls.key";
    const FolderLock lock(folder);
    if (!exists(certificate) || !exists(key)) {
        const Certificate made =
            load_module<ServerModule>().make_certificate(names_of_this_machine(address));
        remove(certificate);
        replace_file(key, made.key, Durability::survives_power_cut);
        permissions(key, std::filesystem::perms::owner_read | std::filesystem::perms::owner_write);
        replace_file(certificate, made.certificate, Durability::survives_power_cut);
    }
    try {
        return {read_file(certificate, 1), read_file(key, 1)};
    } catch (const FileError& error) {
        throw std::runtime_error(
            fmt::format("cannot read the certificate in {}: {}", folder.string(), error.what()));
    }
}

std::string fingerprint_of(const std::string& pem) {
    constexpr std::string_view opening = "-----BEGIN CERTIFICATE-----";
    const size_t at = pem.find(opening);
    if (at == std::string::npos) {
        return "";
    }
    const size_t start = at + opening.size();
    const std::string base64 = pem.substr(start, pem.find('-', start) - start);
    gsize size = 0;
    const Owned<guchar, g_free> bytes(g_base64_decode(base64.c_str(), &size));

    std::string shown;
    for (const char digit : sha256({reinterpret_cast<const char*>(bytes.get()), size})) {
        shown += shown.size() % 3 == 2 ? " " : "";
        shown += g_ascii_toupper(digit);
    }
    return shown;
}

}  // namespace vitrine::runtime
