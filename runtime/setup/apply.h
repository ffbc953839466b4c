#pragma once

#include <filesystem>

namespace vitrine::setup {

struct ApplyOptions {
    std::filesystem::path file;   // settings.txt, on the FAT partition
    std::filesystem::path store;  // A folder that only root can read, and that outlasts a restart.
    std::filesystem::path run;    // A folder for this boot alone.
    bool keep_file = false;       // `store` will be lost after all, so the password must stay.
};

// Reads the settings, stores them, and only then takes the password out of the file. It leaves
// these files for the scripts of systemd/setup:
//
//   STORE/settings.json      the last good settings, with the password
//   STORE/pair-again         exists until the sign has been asked to show a code
//   RUN/hostname             the sign's name
//   RUN/environment          variables for vitrine.service
//   RUN/rotation             in degrees
//   RUN/usb-stick            exists if sticks may be played
//   RUN/wpa_supplicant.conf  exists if there is a network to join
//   RUN/notices/*            lines for the screen
//   RUN/wifi-refused         what RUN/notices/wifi should say if the password is refused
//
// The notice about Wi-Fi is left out if STORE/wifi-joined exists, which new Wi-Fi settings remove.
void apply_settings(const ApplyOptions& options);

}  // namespace vitrine::setup
