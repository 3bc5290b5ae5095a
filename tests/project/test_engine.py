"""cesaro::engine in a project of a user's."""

# label: long

import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]
START = "cmake_minimum_required(VERSION 3.22)\nproject(user CXX)\n"


class Engine(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.call("cmake", "--install", os.environ["CESARO_BUILD"], "--prefix", "prefix")
        shutil.copy(ROOT / "tests/portability/engine_driver.cpp", self.folder / "driver.cpp")

    def call(self, *command, succeeds=True):
        result = subprocess.run(command, cwd=self.folder, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(result.returncode == 0, succeeds, result.stdout)
        return result.stdout

    def configure(self, text, *flags, succeeds=True):
        (self.folder / "CMakeLists.txt").write_text(START + text)
        return self.call("cmake", "-S.", "-Bbuild", "-GNinja", f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}",
                         "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_HDF5=ON", *flags,
                         succeeds=succeeds)

    def manuals_project(self):
        manual = (ROOT / "docs/embedding.md").read_text()
        [snippet] = re.findall(r"```cmake\n([^`]*target_precompile_headers[^`]*)```", manual)
        return snippet

    def test_it_gives_the_bits_of_the_headers_and_is_compiled_once(self):
        self.configure(self.manuals_project() + """
                       add_executable(alone driver.cpp)
                       target_link_libraries(alone PRIVATE cesaro::cesaro)""",
                       "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS=-march=native", "-DCESARO_ENGINE_TYPES=float")
        self.call("cmake", "--build", "build", "--parallel", "2", "--target", "driver", "alone")
        printed = self.call("build/driver")
        self.assertRegex(printed, r"^[1-9]\d* 0x1\.")
        self.assertEqual(printed, self.call("build/alone"))
        os.utime(self.folder / "driver.cpp")
        self.assertNotIn("engine_", self.call("cmake", "--build", "build", "--target", "driver", "--", "-n"))

    def test_it_is_optimised_in_a_debug_build_and_the_driver_is_not(self):
        self.configure(self.manuals_project(), "-DCMAKE_BUILD_TYPE=Debug", "-DCESARO_ENGINE_TYPES=long double")
        entries = json.loads((self.folder / "build/compile_commands.json").read_text())
        optimised = [Path(entry["file"]).name for entry in entries if "-O3" in entry["command"].split()]
        self.assertEqual(sorted(optimised), ["engine_double.cpp", "engine_long_double.cpp"])

    def test_a_type_that_was_not_asked_for_names_the_remedy(self):
        self.configure(self.manuals_project())
        errors = self.call("ninja", "-C", "build", "CMakeFiles/driver.dir/driver.cpp.o", succeeds=False)
        self.assertIn("add this type to the CMake variable CESARO_ENGINE_TYPES", errors)
        errors = self.configure(self.manuals_project(), "-DCESARO_ENGINE_TYPES=half", succeeds=False)
        self.assertIn("CESARO_ENGINE_TYPES takes float", errors)


if __name__ == "__main__":
    unittest.main()
