#include "runtime/setup/wifi.h"

#include <fmt/core.h>
#include <glib.h>

#include <algorithm>
#include <array>
#include <set>

#include "base/owned.h"

namespace vitrine::setup {
namespace {

// wpa_supplicant's quoted strings have no escapes, so every text is written in hexadecimal.
std::string in_hexadecimal(std::string_view bytes) {
    std::string text;
    for (const char byte : bytes) {
        text += fmt::format("{:02x}", static_cast<unsigned char>(byte));
    }
    return text;
}

std::string hmac_sha1(const std::string& key, const std::string& message) {
    const Owned<GHmac, g_hmac_unref> hmac(
        g_hmac_new(G_CHECKSUM_SHA1, reinterpret_cast<const guchar*>(key.data()), key.size()));
    g_hmac_update(hmac.get(), reinterpret_cast<const guchar*>(message.data()), std::ssize(message));
    std::array<guint8, 20> digest{};
    gsize size = digest.size();
    g_hmac_get_digest(hmac.get(), digest.data(), &size);
    return {digest.begin(), digest.end()};
}

// WPA2's key is 32 bytes of PBKDF2 with SHA-1 and 4096 rounds, salted with the network's name.
std::string pre_shared_key(const std::string& network, const std::string& password) {
    std::string key;
    for (const char block : {'\1', '\2'}) {
        std::string round = network + std::string(3, '\0') + block;
        std::string sum(20, '\0');
        for (int count = 0; count < 4096; ++count) {
            round = hmac_sha1(password, round);
            std::transform(sum.begin(), sum.end(), round.begin(), sum.begin(), std::bit_xor());
        }
        key += sum;
    }
    return key.substr(0, 32);
}

// An iPhone's hotspot has a curly apostrophe in its name, and most routers have a straight one.
// Which of them an editor saves is not the owner's choice.
std::set<std::string> spellings_of(const std::string& name) {
    const std::string plain = with_plain_punctuation(name);
    std::string curly;
    for (const char letter : plain) {
        curly += letter == '\'' ? std::string("’") : std::string(1, letter);
    }
    std::set<std::string> spellings{name, plain, curly};
    std::erase_if(spellings, [](const std::string& spelling) { return spelling.size() > 32; });
    return spellings;
}

}  // namespace

std::string supplicant_configuration(const Settings& settings) {
    // `sae_pwe` allows both ways of deriving WPA3's secret, as some routers insist on the newer.
    std::string text = "sae_pwe=2\n";
    if (!settings.wifi_country.empty()) {
        text += fmt::format("country={}\n", settings.wifi_country);
    }
    for (const std::string& name : spellings_of(settings.wifi_name)) {
        text += fmt::format("network={{\n  ssid={}\n  scan_ssid=1\n", in_hexadecimal(name));
        text += settings.wifi_password.empty()
                    ? "  key_mgmt=NONE\n"
                    : fmt::format(
                          "  key_mgmt=WPA-PSK WPA-PSK-SHA256 SAE\n  ieee80211w=1\n"
                          "  psk={}\n  sae_password={}\n",
                          in_hexadecimal(pre_shared_key(name, settings.wifi_password)),
                          in_hexadecimal(settings.wifi_password));
        text += "}\n";
    }
    return text;
}

}  // namespace vitrine::setup
