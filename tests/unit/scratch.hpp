#pragma once

#include <filesystem>
#include <string>

#include <unistd.h>

/// A folder for one test.
struct Scratch {
  std::filesystem::path folder = std::filesystem::temp_directory_path() / ("cesaro-test-" + std::to_string(getpid()));

  Scratch() { std::filesystem::create_directories(folder); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { std::filesystem::remove_all(folder); }
};
