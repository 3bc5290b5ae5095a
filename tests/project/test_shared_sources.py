"""A project compiles the sources of cesaro::study once for each set of flags, and always with the right ones."""

import json
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]
START = f"""cmake_minimum_required(VERSION 3.22)
project(host CXX)
set(CESARO_IO ON)
add_subdirectory("{ROOT}" cesaro)
function(driver name)
  add_executable(${{name}} ${{CMAKE_SOURCE_DIR}}/main.cpp)
  target_link_libraries(${{name}} PRIVATE cesaro::study ${{ARGN}})
endfunction()
"""


class SharedSources(unittest.TestCase):
    def marks_of_each_compilation(self, top, below=""):
        """The -DMARK flags with which studies.cpp is compiled, for each time that it is."""
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "below").mkdir()
            (folder / "main.cpp").write_text("int main() {}\n")
            (folder / "CMakeLists.txt").write_text(f"{START}{top}\nadd_subdirectory(below)\n")
            (folder / "below/CMakeLists.txt").write_text(below)
            subprocess.run(["cmake", "-S", ".", "-B", "build", "-GNinja", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"],
                           cwd=folder, check=True, stdout=subprocess.DEVNULL)
            entries = json.loads((folder / "build/compile_commands.json").read_text())
        commands = [entry["command"].split() for entry in entries if entry["file"].endswith("studies.cpp")]
        return sorted("".join(word for word in words if "-DMARK" in word) for words in commands)

    def test_drivers_with_the_same_flags_share_them(self):
        top = "add_compile_options(-DMARK)\ndriver(a)\ndriver(b)"
        self.assertEqual(self.marks_of_each_compilation(top, "driver(c)"), ["-DMARK"])

    def test_other_flags_get_their_own_however_they_are_given(self):
        top = """driver(plain)
                 driver(own)
                 target_compile_options(own PRIVATE -DMARK_OWN)
                 add_library(flags INTERFACE)
                 target_compile_options(flags INTERFACE -DMARK_LINKED)
                 driver(linked flags)
                 add_library(library STATIC main.cpp)
                 target_link_libraries(library PRIVATE cesaro::study)
                 target_compile_definitions(library PRIVATE MARK_LIBRARY)"""
        below = "set(CMAKE_CXX_FLAGS -DMARK_FOLDER)\ndriver(below)"
        self.assertEqual(self.marks_of_each_compilation(top, below),
                         ["", "-DMARK_FOLDER", "-DMARK_LIBRARY", "-DMARK_LINKED", "-DMARK_OWN"])

    def test_flags_that_a_folder_adds_as_definitions_count_too(self):
        """Only the flags that start with -D become compile definitions."""
        below = "add_definitions(-Wp,-DMARK_ADDED)\ndriver(below)"
        self.assertEqual(self.marks_of_each_compilation("driver(plain)", below), ["", "-Wp,-DMARK_ADDED"])
        top = 'file(WRITE ${CMAKE_BINARY_DIR}/own.cmake "add_definitions(-Wp,-DMARK_INCLUDED)")\ndriver(plain)'
        below = "include(${CMAKE_BINARY_DIR}/own.cmake)\ndriver(below)"
        self.assertEqual(self.marks_of_each_compilation(top, below), ["", "-Wp,-DMARK_INCLUDED"])


if __name__ == "__main__":
    unittest.main()
