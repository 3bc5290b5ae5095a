// The `cesaro` of a build for any x86-64 processor. It becomes the one of the programs beside it that has the widest
// lanes that this processor can run. One program with all of them would be unsafe: the linker keeps a single copy of
// each inline function, which might be one with instructions that the processor lacks.

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <system_error>

namespace {

/// Asks for each feature that CMakeLists.txt switches on. The answers include the operating system's support.
const char* widest_program() {
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return "cesaro-sse2";
  }
  const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
                          __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                          __builtin_cpu_supports("avx512vl");
  return has_avx512 ? "cesaro-avx512" : "cesaro-avx2";
}

}  // namespace

int main(int /*argc*/, char** argv) {
  std::error_code failure;
  std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", failure);
  if (failure) {
    std::cerr << "cesaro: cannot find its own folder without /proc. Run " << widest_program() << " in its place\n";
    return 1;
  }
  program.replace_filename(widest_program());
  execv(program.c_str(), argv);
  const char* cause = std::strerror(errno);
  std::cerr << "cesaro: cannot start " << program.native() << ", which must lie beside this program: " << cause << '\n';
  return 1;
}
