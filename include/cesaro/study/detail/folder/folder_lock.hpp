#pragma once

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <future>
#include <string>
#include <system_error>
#include <thread>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cesaro/core/error.hpp>

namespace cesaro::detail {

/// Keeps two jobs from writing one folder. A lock does that where it can, and ends with the process however that ends.
/// But many cluster file systems cannot lock, or lock within one machine only. So the folder also holds a file that
/// names its writer, which stops if another has taken it over. A thread touches that file every second, however long a
/// step or a checkpoint takes.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder)
      : folder_{folder}, path_{folder / ".cesaro-writer"}, lock_{::open(folder.c_str(), O_RDONLY | O_CLOEXEC)} {
    const bool is_locked = lock_.descriptor >= 0 && flock(lock_.descriptor, LOCK_EX | LOCK_NB) == 0;
    if (!is_locked && errno == EWOULDBLOCK) {
      refuse_other_writer();
    }
    if (!create()) {
      refuse_living_writer(is_locked);
      std::error_code ignored;
      std::filesystem::remove(path_, ignored);
      if (!create()) {
        refuse_other_writer();
      }
    }
    heartbeat_ = std::thread{[this, released = released_.get_future()] {
      while (released.wait_for(std::chrono::seconds{1}) == std::future_status::timeout && writer() == own_) {
        std::error_code ignored;
        std::filesystem::last_write_time(path_, std::filesystem::file_time_type::clock::now(), ignored);
      }
    }};
  }

  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  ~FolderLock() {
    released_.set_value();
    heartbeat_.join();
    std::error_code ignored;
    if (writer() == own_) {
      std::filesystem::remove(path_, ignored);
    }
  }

  /// Calls `confirm`, but at most once a second.
  void confirm_now_and_then() {
    const auto now = std::chrono::steady_clock::now();
    if (now - confirmed_ > std::chrono::seconds{1}) {
      confirmed_ = now;
      confirm();
    }
  }

  void confirm() const {
    const Writer found = writer();
    if (found.process != 0 && found != own_) {
      throw Error(message("another cesaro, on ", found.host, ", has begun to write to ", folder_.string()));
    }
  }

 private:
  /// How long a writer on another machine may be silent before it counts as dead.
  static constexpr std::chrono::seconds patience{120};

  struct Writer {
    std::string host;
    pid_t process = 0;

    bool operator==(const Writer&) const = default;
  };

  struct Lock {
    int descriptor;

    explicit Lock(int opened) : descriptor{opened} {}
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock() {
      if (descriptor >= 0) {
        close(descriptor);
      }
    }
  };

  static Writer this_process() {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    return {host[0] == 0 ? "unnamed" : host.data(), getpid()};
  }

  [[nodiscard]] Writer writer() const {
    Writer found;
    std::ifstream{path_} >> found.process >> found.host;
    return found;
  }

  /// False if the file is there already. Making it also shows whether the folder can be written.
  [[nodiscard]] bool create() const {
    const Lock file{::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)};
    if (file.descriptor < 0 && errno == EEXIST) {
      return false;
    }
    const std::string text = message(own_.process, ' ', own_.host, '\n');
    if (file.descriptor < 0 || write(file.descriptor, text.data(), text.size()) != std::ssize(text)) {
      const std::string cause = std::generic_category().message(errno);
      unlink(path_.c_str());
      refuse("cannot write in the output folder ", folder_.string(), ": ", cause);
    }
    return true;
  }

  /// A writer that began this instant may not have written its name yet.
  [[noreturn]] void refuse_other_writer() const {
    const Writer other = writer();
    refuse("another cesaro is writing to ", folder_.string(),
           other.host.empty() ? "" : message(": it is process ", other.process, " on the machine '", other.host, "'"));
  }

  void refuse_living_writer(bool is_locked) const {
    const Writer other = writer();
    if (other.host == own_.host) {
      const bool lives = !is_locked && (kill(other.process, 0) == 0 || errno == EPERM);
      require(!lives, "another cesaro is writing to ", folder_.string(), ". If process ", other.process,
              " is none, remove ", path_.string());
      return;
    }
    std::error_code gone;
    const auto touched = std::filesystem::last_write_time(path_, gone);
    // A file without a name is being written this instant, or its writer was killed in that instant.
    const auto wait = other.host.empty() ? std::chrono::seconds{is_locked ? 0 : 2} : patience;
    require(gone || std::filesystem::file_time_type::clock::now() - touched >= wait, "another cesaro is writing to ",
            folder_.string(), ", or was in the last two minutes, as process ", other.process, " on the machine '",
            other.host, "'. If it has ended, wait, or remove ", path_.string());
  }

  std::filesystem::path folder_;
  std::filesystem::path path_;
  Lock lock_;
  Writer own_ = this_process();
  std::chrono::steady_clock::time_point confirmed_ = std::chrono::steady_clock::now();
  std::promise<void> released_;
  std::thread heartbeat_;
};

}  // namespace cesaro::detail
