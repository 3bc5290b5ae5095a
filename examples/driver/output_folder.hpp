#pragma once

#include <filesystem>
#include <vector>

#include "options.hpp"
#include "process.hpp"

namespace driver {

/// The folder of `--out`. It knows results by their names, and touches no other file.
class OutputFolder {
 public:
  /// Refuses earlier results that may not be replaced or resumed. It changes nothing.
  OutputFolder(const Options& options, const Process& process);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

  /// Once the input is known to be good: makes the folder, locks it, tries it, and clears it for `--overwrite`.
  void open();

  [[nodiscard]] std::filesystem::path operator/(const std::filesystem::path& name) const {
    return options_->out / name;
  }

  /// As rank 0 sees it, so that all ranks act alike.
  [[nodiscard]] bool has(const std::filesystem::path& name) const;
  void remove(const std::filesystem::path& name) const;

 private:
  void lock();

  const Options* options_;
  const Process* process_;
  int lock_ = -1;
};

}  // namespace driver
