#pragma once

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <string_view>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <unistd.h>

#include <cesaro/core/error.hpp>

namespace cesaro::detail {

/// A file that is written under another name and then renamed, so that its path holds the old file or the whole new
/// one, whenever the process or the machine stops.
class AtomicFile {
 public:
  /// No file of a user's has such a name.
  static constexpr const char* draft_prefix = ".cesaro-draft-";

  explicit AtomicFile(std::filesystem::path path)
      : path_{std::move(path)}, draft_{path_.parent_path() / (draft_prefix + path_.filename().string())} {
    // One that a kill left goes first, so that a link of that name is not written through.
    ::unlink(draft_.c_str());
  }

  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;

  ~AtomicFile() {
    std::error_code ignored;
    std::filesystem::remove(draft_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& draft() const { return draft_; }

  void commit() const {
    if (!reach_disk(draft_) || std::rename(draft_.c_str(), path_.c_str()) != 0) {
      fail();
    }
    // Some file systems cannot sync a folder, and the file is whole either way.
    reach_disk(std::filesystem::absolute(path_).parent_path());
  }

  [[noreturn]] void fail() const {
    throw Error(message("cannot write ", path_.string(), ": ", std::generic_category().message(errno)));
  }

 private:
  static bool reach_disk(const std::filesystem::path& path) {
    const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
      return false;
    }
    int status = ::fsync(descriptor);
    while (status != 0 && errno == EINTR) {
      status = ::fsync(descriptor);
    }
    const int cause = errno;
    if (status != 0 && !means_unsupported(cause)) {
      ::close(descriptor);
      errno = cause;
      return false;
    }
    return ::close(descriptor) == 0;
  }

  /// Some network and FUSE file systems have no `fsync`. That says nothing against the data, unlike EIO or ENOSPC.
  static bool means_unsupported(int cause) {
    constexpr int linux_enotsupp = 524;  // the kernel's own code, which some drivers let out
    constexpr std::array codes{EINVAL, ENOSYS, ENOTSUP, EOPNOTSUPP, linux_enotsupp};
    return std::find(codes.begin(), codes.end(), cause) != codes.end();
  }

  std::filesystem::path path_;
  std::filesystem::path draft_;
};

inline void write_text(const std::filesystem::path& path, std::string_view text) {
  const AtomicFile file{path};
  std::ofstream stream{file.draft(), std::ios::binary};
  stream << text;
  stream.close();
  if (!stream) {
    file.fail();
  }
  file.commit();
}

}  // namespace cesaro::detail
