#include "display/scanout/select/profile_export.h"

#include "base/file.h"
#include "base/yaml/document.h"
#include "display/scanout/panel/profile_writer.h"

namespace vitrine::scanout {

std::string export_profile(const Settings& settings) {
    const std::unique_ptr<Scanout> device = settings.open();
    const DeviceInfo description = device->probe();
    if (!description.in_control) {
        throw NoDevice("another program holds " + description.name +
                       ", so its planes cannot be tested; stop the sign or the desktop first");
    }

    const CardModel* const model = dynamic_cast<const HasCardModel&>(*device).card_model();
    if (settings.panel.empty()) {
        return write_profile(*model);
    }
    const std::filesystem::path file = find_profile(settings.panel, settings.profiles);
    return model != nullptr ? write_profile(*model, load_profile(file).limits)
                            : read_file(file, yaml::max_file_mib);
}

}  // namespace vitrine::scanout
