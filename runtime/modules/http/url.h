#pragma once

#include <curl/curl.h>

#include <string>

#include "base/owned.h"

namespace vitrine::runtime {

// One part of an address as libcurl reads it, or "". A port that is left out is the scheme's.
inline std::string url_part(const std::string& url, CURLUPart part) {
    const Owned<CURLU, curl_url_cleanup> parsed(curl_url());
    char* text = nullptr;
    curl_url_set(parsed.get(), CURLUPART_URL, url.c_str(),
                 CURLU_GUESS_SCHEME | CURLU_NON_SUPPORT_SCHEME);
    curl_url_get(parsed.get(), part, &text, CURLU_DEFAULT_PORT);
    const Owned<char, curl_free> owned(text);
    return owned ? owned.get() : "";
}

}  // namespace vitrine::runtime
