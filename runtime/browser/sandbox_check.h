#pragma once

namespace vitrine::browser {

// Whether a page's process is a child of this one, with no bubblewrap between them. WebKit leaves
// its sandbox out without a word inside Docker, or if it was built without one.
[[nodiscard]] bool runs_without_sandbox();

}  // namespace vitrine::browser
