#pragma once

#include <cstddef>

// The limits of one source of data. Our readers and the modules' readers both keep to them.
namespace vitrine {

inline constexpr size_t max_source_mib = 16;
inline constexpr size_t max_table_cells = 1'000'000;
inline constexpr size_t max_table_columns = 1'000;

}  // namespace vitrine
