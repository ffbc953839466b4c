#include "ui/expr/scene_environment.h"

namespace vitrine::ui {

const SourceState& SceneEnvironment::source_state(const std::string& id) const {
    static const SourceState unread;
    const auto found = inputs.data->find(id);
    return found != inputs.data->end() ? found->second : unread;
}

const std::string& SceneEnvironment::entry(const std::string& key) const {
    static const std::string unset;
    for (const Variables* values :
         {&inputs.session->values, &inputs.overrides->variables, variables}) {
        if (values != nullptr && values->contains(key)) {
            return values->at(key);
        }
    }
    return unset;
}

}  // namespace vitrine::ui
