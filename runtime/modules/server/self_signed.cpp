#include "runtime/modules/server/self_signed.h"

#include <arpa/inet.h>
#include <gnutls/crypto.h>
#include <gnutls/x509.h>

#include <array>
#include <stdexcept>

#include "base/owned.h"

namespace vitrine::runtime {
namespace {

using PrivateKey = Owned<gnutls_x509_privkey_int, gnutls_x509_privkey_deinit>;

void check(int result) {
    if (result < 0) {
        throw std::runtime_error(std::string("cannot make a certificate: ") +
                                 gnutls_strerror(result));
    }
}

template <class Object>
std::string pem_of(Object* object, int (*write)(Object*, gnutls_x509_crt_fmt_t, gnutls_datum_t*)) {
    gnutls_datum_t written{};
    check(write(object, GNUTLS_X509_FMT_PEM, &written));
    std::string text(written.data, written.data + written.size);
    gnutls_free(written.data);
    return text;
}

PrivateKey make_key() {
    gnutls_x509_privkey_t made = nullptr;
    check(gnutls_x509_privkey_init(&made));
    PrivateKey key(made);
    check(gnutls_x509_privkey_generate(made, GNUTLS_PK_ECDSA,
                                       GNUTLS_CURVE_TO_BITS(GNUTLS_ECC_CURVE_SECP256R1), 0));
    return key;
}

void add_name(gnutls_x509_crt_t certificate, const std::string& name) {
    const auto add = [&](gnutls_x509_subject_alt_name_t type, const void* data, size_t size) {
        check(gnutls_x509_crt_set_subject_alt_name(certificate, type, data, size,
                                                   GNUTLS_FSAN_APPEND));
    };
    in6_addr address{};
    if (inet_pton(AF_INET, name.c_str(), &address) == 1) {
        add(GNUTLS_SAN_IPADDRESS, &address, sizeof(in_addr));
    } else if (inet_pton(AF_INET6, name.c_str(), &address) == 1) {
        add(GNUTLS_SAN_IPADDRESS, &address, sizeof address);
    } else {
        add(GNUTLS_SAN_DNSNAME, name.data(), name.size());
    }
}

}  // namespace

// A board may not know the date at its first start, and nobody will renew the certificate. So it is
// valid from a fixed day, and has the end that RFC 5280 gives to one that never expires.
Certificate make_self_signed(const std::vector<std::string>& names) {
    constexpr time_t start_of_2019 = 1'546'300'800;
    constexpr time_t no_expiry = -1;
    constexpr size_t longest_common_name = 64;

    gnutls_x509_crt_t made = nullptr;
    check(gnutls_x509_crt_init(&made));
    const Owned<gnutls_x509_crt_int, gnutls_x509_crt_deinit> certificate(made);
    const PrivateKey key = make_key();

    std::array<uint8_t, 16> serial{};
    check(gnutls_rnd(GNUTLS_RND_NONCE, serial.data(), serial.size()));
    serial[0] = 1;  // The number must be positive, and have no leading zero.
    const std::string subject = names.front().substr(0, longest_common_name);

    check(gnutls_x509_crt_set_version(made, 3));
    check(gnutls_x509_crt_set_serial(made, serial.data(), serial.size()));
    check(gnutls_x509_crt_set_key(made, key.get()));
    check(gnutls_x509_crt_set_dn_by_oid(made, GNUTLS_OID_X520_COMMON_NAME, 0, subject.data(),
                                        subject.size()));
    check(gnutls_x509_crt_set_activation_time(made, start_of_2019));
    check(gnutls_x509_crt_set_expiration_time(made, no_expiry));
    check(gnutls_x509_crt_set_basic_constraints(made, 0, -1));
    check(gnutls_x509_crt_set_key_usage(made, GNUTLS_KEY_DIGITAL_SIGNATURE));
    check(gnutls_x509_crt_set_key_purpose_oid(made, GNUTLS_KP_TLS_WWW_SERVER, 0));
    for (const std::string& name : names) {
        add_name(made, name);
    }
    check(gnutls_x509_crt_sign2(made, made, key.get(), GNUTLS_DIG_SHA256, 0));
    return {pem_of(made, gnutls_x509_crt_export2), pem_of(key.get(), gnutls_x509_privkey_export2)};
}

}  // namespace vitrine::runtime
