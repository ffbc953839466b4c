#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// Each command prints its result, or throws: BadInput for status 2, anything else for status 1.
namespace vitrine::runtime {

// As typed; empty where not given.
struct Arguments {
    std::string file;
    std::string device;
    std::string panel;
    std::string renderer = "auto";
    std::string at;
    std::string duration;
    std::string capture;
    std::string stats;
    std::string output;
    std::string source;
    std::string cache;
    std::string state;
    std::vector<int> tile;

    std::string listen;
    std::string certificate;
    std::string key;
    std::string ca;
    std::string trust;
    std::vector<std::string> secrets;
    std::string mqtt;
    std::string id;
    std::vector<std::string> groups;
    std::string plays;
    std::string url = "http://127.0.0.1:8421";
    std::vector<std::string> words;
    std::optional<int64_t> serial;

    bool plain_http = false;
    bool no_layer = false;
    bool json = false;
};

void run_command(const Arguments& arguments);
void check_command(const Arguments& arguments);
void render_command(const Arguments& arguments);
void plan_command(const Arguments& arguments);
void displays_command(const Arguments& arguments);
void data_command(const Arguments& arguments);
void doctor_command(const Arguments& arguments);
void has_gpu_command(const Arguments& arguments);
void init_command(const Arguments& arguments);
void reference_command(const Arguments& arguments);
void schema_command(const Arguments& arguments);
void preview_command(const Arguments& arguments);
void keygen_command(const Arguments& arguments);
void pack_command(const Arguments& arguments);

void ctl_status_command(const Arguments& arguments);
void ctl_metrics_command(const Arguments& arguments);
void ctl_screenshot_command(const Arguments& arguments);
void ctl_layout_command(const Arguments& arguments);
void ctl_set_command(const Arguments& arguments);
void ctl_page_command(const Arguments& arguments);
void ctl_message_command(const Arguments& arguments);
void ctl_power_command(const Arguments& arguments);

void fleet_status_command(const Arguments& arguments);
void fleet_deploy_command(const Arguments& arguments);
void fleet_set_command(const Arguments& arguments);
void fleet_clear_command(const Arguments& arguments);
void fleet_plays_command(const Arguments& arguments);

}  // namespace vitrine::runtime
