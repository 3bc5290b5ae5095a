"""Prints the CPU-seconds that a user's project takes to compile, with g++ at -O3 -march=native.

    compile_times.py [--repeats N] [CHECKOUT ...]

Several checkouts are timed in turn, and the least of the repeats is printed. One without cesaro::engine has only
the header-only rows.
"""

import argparse
import os
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path

PROJECT = """cmake_minimum_required(VERSION 3.22)
project(timed CXX)
set(CESARO_IO ON)
set(CESARO_CLI ON)
set(CESARO_MPI ON)
add_subdirectory("${CHECKOUT}" cesaro)
function(driver name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()
driver(alone first_program.cpp cesaro::cesaro)
if(TARGET cesaro::engine)
  driver(linked first_program.cpp cesaro::engine)
  driver(precompiled first_program.cpp cesaro::engine)
  target_precompile_headers(precompiled PRIVATE <cesaro/cesaro.hpp>)
endif()
driver(bubble program.cpp cesaro::cli cesaro::mpi)
driver(bubble_study study.cpp cesaro::study)
"""
# What is timed: the file that is edited, and the targets that are then built.
ROWS = {
    "The README's solver, header-only": ("first_program.cpp", ["alone"]),
    "The same with cesaro::engine": ("first_program.cpp", ["linked"]),
    "The same with a precompiled header": ("first_program.cpp", ["precompiled"]),
    "examples/own_flux": ("own_flux.hpp", ["bubble", "bubble_study"]),
}


def cpu_seconds(*command: str | Path) -> float:
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return used() - before


def make_project(checkout: Path, folder: Path) -> None:
    shutil.copytree(checkout / "examples/own_flux", folder)
    shutil.copy(checkout / "examples/first_program.cpp", folder)
    (folder / "CMakeLists.txt").write_text(PROJECT)
    cpu_seconds("cmake", "-S", folder, "-B", folder / "build", "-GNinja", f"-DCHECKOUT={checkout.resolve()}",
                "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS=-march=native")


def seconds_after_edit(folder: Path, edited: str, targets: list[str]) -> float:
    """The first build of the targets is not counted."""
    if not (folder / f"build/CMakeFiles/{targets[0]}.dir").exists():
        return float("nan")
    if not (folder / "build" / targets[-1]).exists():
        cpu_seconds("ninja", "-C", folder / "build", *targets)
    os.utime(folder / edited)
    return cpu_seconds("ninja", "-j1", "-C", folder / "build", *targets)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("checkouts", nargs="*", type=Path, default=[Path(__file__).parents[1]])
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch) / str(number) for number in range(len(arguments.checkouts))]
        for checkout, folder in zip(arguments.checkouts, folders):
            make_project(checkout, folder)
        for name, row in ROWS.items():
            rounds = [[seconds_after_edit(folder, *row) for folder in folders] for _ in range(arguments.repeats)]
            print(f"{name:36}", *(f"{min(times):7.1f}" for times in zip(*rounds)), flush=True)
        programs = []
        for checkout, folder in zip(arguments.checkouts, folders):
            cpu_seconds("cmake", "-S", checkout, "--preset", "release", "-B", folder / "program")
            programs.append(cpu_seconds("ninja", "-C", folder / "program", "cesaro_program"))
        print(f"{'./run build, once':36}", *(f"{seconds:7.1f}" for seconds in programs))


if __name__ == "__main__":
    main()
