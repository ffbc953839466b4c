#pragma once

#include <optional>
#include <string>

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
void init_command(const Arguments& arguments);
void reference_command(const Arguments& arguments);
void schema_command(const Arguments& arguments);

}  // namespace vitrine::runtime
