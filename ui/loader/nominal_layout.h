#pragma once

#include "ui/model/layer.h"

namespace vitrine::ui {

// Lays a layer's widgets out once without data, to report what cannot fit and keys that are out of
// place. Each `for_each` counts as one row, and each placeholder as a short word.
void lay_out_nominally(Layer& layer, yaml::Report& report);

}  // namespace vitrine::ui
