#include "runtime/setup/apply.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include <nlohmann/json.hpp>
#include <random>

#include "base/file.h"
#include "base/log.h"
#include "base/strings.h"
#include "base/timer_fd.h"
#include "runtime/setup/settings.h"
#include "runtime/setup/wifi.h"

namespace vitrine::setup {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Settings, wifi_name, wifi_password, wifi_country,
                                                name, time_zone, rotation, usb_stick,
                                                management_page)

namespace {

namespace fs = std::filesystem;

constexpr int store_version = 1;

std::string read_or_empty(const fs::path& file) {
    return exists(file) ? read_file(file, 1) : "";
}

// An SD card is spared a write at each boot.
void store_if_changed(const fs::path& file, const std::string& content) {
    if (!exists(file) || read_file(file, 1) != content) {
        replace_file(file, content, Durability::survives_power_cut);
    }
}

// The parser's own message is not logged, because it may quote the password.
Settings load_stored(const fs::path& file) {
    if (!exists(file)) {
        return {};
    }
    try {
        const auto stored = nlohmann::json::parse(read_file(file, 1));
        if (stored.at("version") == store_version) {
            return stored.get<Settings>();
        }
        log("{} is of another version, and is not used", file.string());
    } catch (const std::exception&) {
        log("{} is damaged, and is not used", file.string());
    }
    return {};
}

// "Save as" adds an ending of its own, and Windows and macOS both hide it.
void report_stray_copies(const fs::path& file, std::vector<std::string>& mistakes) {
    for (const char* const ending : {".txt.txt", ".rtf", ".txt.rtf"}) {
        if (const fs::path stray = fs::path(file).replace_extension(ending); exists(stray)) {
            mistakes.push_back(
                fmt::format("{} is not read; put its settings in settings.txt, and delete it",
                            stray.filename().string()));
        }
    }
}

SettingsFile read_settings_file(const fs::path& file, const Settings& last_good) {
    SettingsFile read{last_good};
    try {
        read = read_settings(read_file(file, 1), last_good);
    } catch (const FileError& error) {
        read.mistakes.push_back(fmt::format("settings.txt cannot be read: {}", error.what()));
    }
    report_stray_copies(file, read.mistakes);
    return read;
}

// Two signs on one network must not have the same name, and a sign must keep its own.
std::string made_up_name(const fs::path& file) {
    if (read_or_empty(file).empty()) {
        store_if_changed(file, fmt::format("sign-{:04}", std::random_device()() % 10000));
    }
    return read_file(file, 1);
}

// The partition is read-only at all other times, so that a power cut cannot harm it.
class WritableMount : NonCopyable {
public:
    explicit WritableMount(fs::path folder) : folder_(std::move(folder)) {
        struct statvfs status {};
        was_read_only_ = statvfs(folder_.c_str(), &status) == 0 && (status.f_flag & ST_RDONLY) != 0;
        if (was_read_only_ && !remount(0)) {
            throw std::system_error(errno, std::generic_category(),
                                    "cannot write to " + folder_.string());
        }
    }

    ~WritableMount() {
        if (was_read_only_ && !remount(MS_RDONLY)) {
            log("cannot make {} read-only again: {}", folder_.string(), errno_text(errno));
        }
    }

private:
    [[nodiscard]] bool remount(unsigned long flags) const {
        return mount(nullptr, folder_.c_str(), nullptr, MS_REMOUNT | MS_NOATIME | flags, nullptr) ==
               0;
    }

    fs::path folder_;
    bool was_read_only_ = false;
};

// Replacing a file only frees its old blocks, so they are overwritten while it is still open.
void replace_and_erase(const fs::path& file, const std::string& content) {
    const WritableMount writable(absolute(file).parent_path());
    const std::string zeros(file_size(file), '\0');
    const UniqueFd old = checked_fd(open(file.c_str(), O_WRONLY | O_CLOEXEC), "open");
    replace_file(file, content, Durability::survives_power_cut);
    write_all(old, zeros, file.string());
    if (fsync(old.get()) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot erase the old file");
    }
}

void store_settings(const Settings& settings, const Settings& before, const fs::path& store) {
    if (settings.wifi_name != before.wifi_name || settings.wifi_password != before.wifi_password) {
        remove(store / "wifi-joined");
    }
    nlohmann::json stored = settings;
    stored["version"] = store_version;
    store_if_changed(store / "settings.json", stored.dump(2) + '\n');
    if (settings.pair_again == "yes") {
        store_if_changed(store / "pair-again", "");
    }
}

void publish_wifi_notices(const Settings& settings, const ApplyOptions& options) {
    if (settings.wifi_name.empty() || exists(options.store / "wifi-joined")) {
        return;
    }
    const std::string name = quote(settings.wifi_name);
    replace_file(options.run / "notices/wifi",
                 fmt::format("Looking for the Wi-Fi network {}. If this stays, check its name and "
                             "password in settings.txt\n",
                             name));
    replace_file(
        options.run / "wifi-refused",
        fmt::format("The Wi-Fi network {} refused the password. Type it again in settings.txt\n",
                    name));
}

void publish_settings(const Settings& settings, const std::string& name, const fs::path& run) {
    replace_file(run / "hostname", name + '\n');
    replace_file(run / "rotation", settings.rotation + '\n');
    replace_file(
        run / "environment",
        fmt::format("TZ={}\nVITRINE_SETUP_OPTIONS={}\n", settings.time_zone,
                    settings.management_page == "yes" ? "--listen 0.0.0.0:443 --pair" : ""));
    if (settings.usb_stick == "yes") {
        replace_file(run / "usb-stick", "");
    }
}

}  // namespace

void apply_settings(const ApplyOptions& options) {
    umask(022);
    create_directories(options.run / "notices");
    const Settings before = load_stored(options.store / "settings.json");
    SettingsFile read = read_settings_file(options.file, before);
    const Settings& settings = read.settings;

    // A card that is full or worn out must not keep the sign from starting.
    umask(077);
    std::string name = settings.name.empty() ? "sign" : settings.name;
    try {
        create_directories(options.store);
        store_settings(settings, before, options.store);
        name = settings.name.empty() ? made_up_name(options.store / "name") : name;
        if (!read.replacement.empty() && !options.keep_file) {
            replace_and_erase(options.file, read.replacement);
        }
    } catch (const std::runtime_error& error) {
        read.mistakes.push_back(
            fmt::format("The settings cannot be moved into the sign: {}", error.what()));
    }
    if (!settings.wifi_name.empty()) {
        replace_file(options.run / "wpa_supplicant.conf", supplicant_configuration(settings));
    }

    umask(022);
    publish_settings(settings, name, options.run);
    publish_wifi_notices(settings, options);
    for (const std::string& mistake : read.mistakes) {
        log_line(mistake);
    }
    if (!read.mistakes.empty()) {
        replace_file(options.run / "notices/settings", join(read.mistakes, "\n") + '\n');
    }
}

}  // namespace vitrine::setup
