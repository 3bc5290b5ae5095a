"""Prints the CPU-seconds that a user's project takes to compile, with g++ at -O3 -march=native.

    compile_times.py [--repeats N] [CHECKOUT ...]

Each row compiles again what an edit makes out of date, without linking. Several checkouts are timed in turn, and the
least of the repeats is printed. A checkout without cesaro::engine has nan in its two rows.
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
"""
# The targets, each with its source.
ROWS = {
    "The README's solver, header-only": {"alone": "first_program.cpp"},
    "The same with cesaro::engine": {"linked": "first_program.cpp"},
    "The same with a precompiled header": {"precompiled": "first_program.cpp"},
    "examples/own_flux": {"bubble": "program.cpp", "bubble_study": "study.cpp"},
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
    own_flux = (folder / "CMakeLists.txt").read_text()
    (folder / "CMakeLists.txt").write_text(PROJECT + own_flux[own_flux.index("add_executable"):])
    cpu_seconds("cmake", "-S", folder, "-B", folder / "build", "-GNinja", f"-DCHECKOUT={checkout.resolve()}",
                "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS=-march=native")


def seconds_after_edit(folder: Path, sources: dict[str, str]) -> float:
    build = folder / "build"
    if not all((build / f"CMakeFiles/{target}.dir").exists() for target in sources):
        return float("nan")
    for target, source in sources.items():
        header = f"CMakeFiles/{target}.dir/cmake_pch.hxx"
        if (build / header).exists():
            cpu_seconds("ninja", "-C", build, f"{header}.gch")  # an edit leaves it as it is
        os.utime(folder / source)
    objects = [f"CMakeFiles/{target}.dir/{source}.o" for target, source in sources.items()]
    return cpu_seconds("ninja", "-j1", "-C", build, *objects)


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
            rounds = [[seconds_after_edit(folder, row) for folder in folders] for _ in range(arguments.repeats)]
            print(f"{name:36}", *(f"{min(times):7.1f}" for times in zip(*rounds)), flush=True)
        programs = []
        for checkout, folder in zip(arguments.checkouts, folders):
            cpu_seconds("cmake", "-S", checkout, "--preset", "release", "-B", folder / "program")
            programs.append(cpu_seconds("ninja", "-C", folder / "program", "cesaro_program"))
        print(f"{'./run build, once':36}", *(f"{seconds:7.1f}" for seconds in programs))


if __name__ == "__main__":
    main()
