// The `cesaro` program. Exit status: 0 done, 1 the run failed or was stopped, 2 bad usage or input.

#include <exception>
#include <new>
#include <string>

#include <hdf5.h>

#include <cesaro/io/checkpoint.hpp>

#include "commands.hpp"
#include "lzf_filter.hpp"

int main(int argc, char** argv) {
  // After a full disk, HDF5 holds a file that it cannot close, and its exit handler would crash on it.
  H5dont_atexit();
  const driver::Process process{argc, argv};
  try {
    const driver::Options options = driver::parse_options(argc, argv, process.out());
    process.set_threads(options.threads);
    driver::register_lzf_filter();
    if (options.command == driver::Command::run) {
      driver::run(options, process);
    } else if (options.command == driver::Command::study) {
      driver::study(options, process);
    } else if (options.command == driver::Command::list) {
      driver::list(process);
    }
    return 0;
  } catch (const cesaro::InputError& error) {
    return process.fail(error.what(), 2);
  } catch (const cesaro::io::Interrupted& stop) {
    return process.fail(stop.what() + std::string{". Add --resume to go on"}, 1);
  } catch (const std::bad_alloc&) {
    return process.fail("out of memory", 1);
  } catch (const std::exception& error) {
    return process.fail(error.what(), 1);
  }
}
