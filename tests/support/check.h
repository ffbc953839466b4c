#pragma once

#include <doctest/doctest.h>

#include "tests/support/pixels.h"

// How doctest prints our values.
template <>
struct doctest::StringMaker<vitrine::Rect> {
    static String convert(const vitrine::Rect& rect) { return to_string(rect).c_str(); }
};

template <>
struct doctest::StringMaker<vitrine::Region> {
    static String convert(const vitrine::Region& region) {
        return (std::to_string(region.area()) + " pixels in " + to_string(region.bounds())).c_str();
    }
};

template <>
struct doctest::StringMaker<std::string> {
    static String convert(const std::string& text) { return text.c_str(); }
};
