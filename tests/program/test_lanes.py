"""The packaged program, which chooses its lanes when it starts."""

# label: quick
# needs: cesaro_avx2

import shutil
import unittest
from pathlib import Path

import numpy as np

from support import BIN, ProgramTest

RUN = "run --problem vortex --cells 13x11 --order 5 --t-end 0.2 --quiet --out"
FEATURES = set(Path("/proc/cpuinfo").read_text().split())
RUNNABLE = ["sse2"] + ["avx2"] * ({"avx2", "fma"} <= FEATURES) + ["avx512"] * ({"avx512dq", "avx512vl"} <= FEATURES)


def emulating(processor):
    return ["qemu-x86_64", "-cpu", processor]


class Lanes(ProgramTest):
    def density(self, folder):
        with self.open(f"{folder}/solution.h5") as file:
            return file["density"][()]

    def test_all_agree_and_the_widest_is_taken(self):
        self.cesaro(f"{RUN} chosen")
        for lanes in RUNNABLE:
            self.cesaro(f"{RUN} {lanes}", program=f"cesaro-{lanes}")
            np.testing.assert_allclose(self.density(lanes), self.density("chosen"), rtol=1e-12)
        self.assert_same_results("chosen", RUNNABLE[-1])

    def test_older_processors_get_a_program_that_they_can_run(self):
        launcher = shutil.copy(BIN / "cesaro", self.folder)
        for lanes in ("sse2", "avx2", "avx512"):
            (self.folder / f"cesaro-{lanes}").write_text(f'#!/bin/sh\necho {lanes} "$@"\n')
            (self.folder / f"cesaro-{lanes}").chmod(0o755)
        for processor, lanes in [("qemu64", "sse2"), ("SandyBridge", "sse2"), ("Haswell,-fma", "sse2"),
                                 ("Haswell,-xsave", "sse2"), ("Haswell", "avx2")]:
            output, _ = self.cesaro("list", program=launcher, launcher=emulating(processor))
            self.assertEqual(output, f"{lanes} list\n", processor)
        self.cesaro(f"{RUN} oldest", program="cesaro-sse2", launcher=emulating("qemu64"))
        self.cesaro(f"{RUN} newer", program="cesaro-avx2", launcher=emulating("Haswell"))
        np.testing.assert_allclose(self.density("oldest"), self.density("newer"), rtol=1e-12)

    def test_a_link_works_and_a_lone_copy_says_what_it_lacks(self):
        (self.folder / "link").symlink_to(BIN / "cesaro")
        self.assertIn("vortex", self.cesaro("list", program=self.folder / "link")[0])
        _, errors = self.cesaro("list", status=1, program=shutil.copy(BIN / "cesaro", self.folder))
        self.assertIn(f"cesaro-{RUNNABLE[-1]}, which must lie beside", errors)


if __name__ == "__main__":
    unittest.main()
