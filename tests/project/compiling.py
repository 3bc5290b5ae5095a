"""Checks the syntax of a source as the build would compile it."""

import json
import os
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]


def compiler():
    commands = json.loads((Path(os.environ["CESARO_BUILD"]) / "compile_commands.json").read_text())
    words = shlex.split(next(entry["command"] for entry in commands if entry["file"].endswith("src/flags.cpp")))
    return [word for word in words[:words.index("-o")]
            if not word.startswith(("-DCESARO_DETAIL_COMPILED", "-DCESARO_DETAIL_ENGINE"))]


class CompilingTest(unittest.TestCase):
    flags = []

    @classmethod
    def setUpClass(cls):
        """Precompiles the two dependencies, which would otherwise take most of the time."""
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.dependencies = Path(scratch.name) / "dependencies.hpp"
        cls.dependencies.write_text("#include <Eigen/Core>\n#include <xsimd/xsimd.hpp>\n")
        subprocess.run([*compiler(), *cls.flags, "-xc++-header", cls.dependencies, "-o", f"{cls.dependencies}.gch"],
                       check=True)

    def check_syntax(self, source):
        command = [*compiler(), *self.flags, "-include", self.dependencies, "-fsyntax-only", "-xc++", "-"]
        return subprocess.run(command, input=source, text=True, capture_output=True)
