#pragma once

#include "ui/model/layout.h"

namespace vitrine::runtime {

// The private hosts and networks that an address from data may reach. They are those that the
// layout allows, the one that the author wrote before the first {{ }}, and that of a source which
// has the address in its rows. So one source cannot send the sign to the host of another.
[[nodiscard]] std::vector<std::string> private_hosts_for(const ui::AssetRequest& request,
                                                         const ui::Layout& layout,
                                                         const ui::SourceSnapshot& data);

}  // namespace vitrine::runtime
