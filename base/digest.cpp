#include "base/digest.h"

#include <glib.h>

namespace vitrine {

Digest::Digest() : state_(g_checksum_new(G_CHECKSUM_SHA256), g_checksum_free) {}

void Digest::add(std::string_view bytes) {
    g_checksum_update(state_.get(), reinterpret_cast<const guchar*>(bytes.data()),
                      std::ssize(bytes));
}

std::string Digest::finish() && {
    return g_checksum_get_string(state_.get());
}

std::string sha256(std::string_view bytes) {
    Digest digest;
    digest.add(bytes);
    return std::move(digest).finish();
}

}  // namespace vitrine
