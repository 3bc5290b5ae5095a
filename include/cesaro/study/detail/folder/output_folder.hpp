#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <unistd.h>

#include <cesaro/io/checkpoint.hpp>
#include <cesaro/study/detail/folder/folder_lock.hpp>
#include <cesaro/study/detail/folder/result_files.hpp>
#include <cesaro/study/job.hpp>

namespace cesaro::detail {

/// A job's folder, as rank 0 sees it, so that all ranks act alike. All of them make each call.
class OutputFolder {
 public:
  /// Refuses earlier results that may not be replaced or resumed. It changes nothing.
  OutputFolder(Job job, JobKind kind, std::vector<std::string> families, const Communicator& ranks)
      : job_{std::move(job)}, kind_{kind}, families_{std::move(families)}, ranks_{&ranks} {
    require(!(options().resume && options().overwrite), "a job cannot both resume and overwrite");
    require_non_negative(options().checkpoint_seconds, "the time between checkpoints");
    on_root([&] { refuse_earlier_results(); });
  }

  /// Once the input is known to be good: makes the folder, claims it, and clears it if it is to be overwritten.
  void open() {
    on_root([&] {
      make(path());
      lock_.emplace(path());
      refuse_earlier_results();
      for (const std::string& family : families_) {
        make(path() / family);
        require(access((path() / family).c_str(), W_OK) == 0, "cannot write in the output folder ",
                (path() / family).string());
      }
      const std::vector<std::string> earlier_families = families_in(path(), families_);
      for (const JobKind kind : {JobKind::run, JobKind::study, JobKind::report}) {
        // A kill can leave a draft behind, which is of no use.
        remove_files(results_in(path(), kind, families_, ".partial"));
        if (options().overwrite) {
          remove_files(results_in(path(), kind, families_));
        }
      }
      if (options().overwrite) {
        remove_emptied(earlier_families);
      }
    });
  }

  [[nodiscard]] const std::filesystem::path& path() const { return job_.folder; }
  [[nodiscard]] std::filesystem::path operator/(const std::filesystem::path& name) const { return path() / name; }
  [[nodiscard]] const JobOptions& options() const { return job_.options; }

  [[nodiscard]] Listener& listener() const {
    static Listener nobody;
    return job_.listener != nullptr ? *job_.listener : nobody;
  }

  [[nodiscard]] io::CheckpointOptions checkpoint_options(io::Attributes settings) const {
    return {options().checkpoint_seconds, options().stop, std::move(settings)};
  }

  /// Runs `action` on rank 0, and throws its error on all ranks.
  void on_root(const std::function<void()>& action) const {
    ranks_->together([&] {
      if (ranks_->rank() == 0) {
        action();
      }
    });
  }

  /// What `find` returns on rank 0.
  template <class T>
  [[nodiscard]] std::vector<T> from_root(const std::function<std::vector<T>()>& find) const {
    std::vector<T> found;
    on_root([&] { found = find(); });
    return ranks_->concatenate(std::move(found));
  }

  [[nodiscard]] bool has(const std::filesystem::path& name) const {
    std::error_code absent;
    return !from_root<char>([&] {
              return std::vector<char>(std::filesystem::exists(*this / name, absent) ? 1 : 0);
            }).empty();
  }

  /// Those with files here, finished or not.
  [[nodiscard]] std::vector<std::string> families() const {
    const std::vector<char> text = from_root<char>([&] {
      const std::string list = joined(families_in(path(), families_), "/");
      return std::vector<char>{list.begin(), list.end()};
    });
    return parts_of_text({text.begin(), text.end()}, '/');
  }

  void remove(const std::filesystem::path& name) const {
    on_root([&] { std::filesystem::remove(*this / name); });
  }

  /// If the file is there.
  void require_settings(const std::filesystem::path& name, const io::Attributes& settings) const {
    if (has(name)) {
      on_root([&] { require_same_settings(*this / name, settings); });
    }
  }

  /// After each step. It does not communicate.
  void keep() {
    if (lock_) {
      lock_->renew();
    }
  }

  /// Before a result is written.
  void confirm() const {
    on_root([&] { lock_->confirm(); });
  }

 private:
  static void make(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    require(!error, "cannot make the output folder ", folder.string(), ": ", error.message());
  }

  static void remove_files(const std::vector<std::filesystem::path>& files) {
    for (const std::filesystem::path& file : files) {
      if (!std::filesystem::is_directory(file)) {
        std::filesystem::remove(file);
      }
    }
  }

  /// `rmdir` leaves a folder that still holds a file of the user's, and a link to one.
  void remove_emptied(const std::vector<std::string>& earlier_families) const {
    for (const std::string& family : earlier_families) {
      if (std::count(families_.begin(), families_.end(), family) == 0) {
        rmdir((path() / family).c_str());
      }
    }
  }

  void refuse_earlier_results() const {
    for (const JobKind kind : {JobKind::run, JobKind::study}) {
      const bool is_resumable = kind == kind_;
      for (const std::filesystem::path& file : results_in(path(), kind, families_)) {
        require(options().overwrite || (options().resume && is_resumable), path().string(),
                " holds earlier results, such as ", file.lexically_relative(path()).string(), ": give ",
                is_resumable ? message(term::resume, ", ") : "", term::overwrite, " or another ", term::out);
        std::error_code absent;
        require(!job_.input || !std::filesystem::equivalent(*job_.input, file, absent), term::initial_file,
                " is among the results that would be replaced: give another ", term::out);
      }
    }
  }

  Job job_;
  JobKind kind_;
  std::vector<std::string> families_;
  const Communicator* ranks_;
  std::optional<FolderLock> lock_;
};

}  // namespace cesaro::detail
