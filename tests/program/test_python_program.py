"""cesaro.run and cesaro.study."""

import contextlib
import io
import os
import shutil
import signal
import subprocess
import sys
import unittest
from unittest import mock

import numpy as np

from package_support import PACKAGES, PackageTest, cesaro
from support import BIN


class PythonProgram(PackageTest):
    def setUp(self):
        super().setUp()
        self.printed = io.StringIO()
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        stack.enter_context(contextlib.redirect_stderr(self.printed))
        stack.enter_context(contextlib.redirect_stdout(self.printed))

    def test_keywords_are_the_flags(self):
        study = cesaro.study(problem="kh", set={"amplitude": 0.1}, cells=(12, 9), t_end=np.float64(0.02),
                             flux=["hll", "ldcu"], orders=np.array([2, 5]), hybrid=True, consistency=False, cfl=None,
                             with_={"sigma": 0.2, "theta": 2}, window=[(0, 1, 0, 0.5), (0, 0.5, 0, 1)],
                             gravity=(-1, 0), samples=2, out=self.folder / "python")
        self.assertEqual(list(study.families), ["hll", "ldcu"])
        self.assertIn("Each criterion selects", self.printed.getvalue())
        self.cesaro("study --problem kh --set amplitude=0.1 --cells 12x9 --t-end 0.02 --flux hll,ldcu --orders 2,5 "
                    "--hybrid --with sigma=0.2 --with theta=2 --window 0,1,0,0.5 --window 0,0.5,0,1 --gravity=-1,0 "
                    "--samples 2 --out shell")
        self.assert_same_results("python", "shell")

    def test_arrays_are_initial_data_and_resume(self):
        data = {"density": np.linspace(1, 2, 9), "velocity_x": 0, "pressure": 1, "domain": (0, 3)}
        flags = {"boundary": "wall", "out": self.folder / "o", "resume": True}
        np.testing.assert_array_equal(cesaro.run(initial=data, t_end=0, **flags)["density"], data["density"])
        self.assertEqual(cesaro.run(initial=data, t_end=0.1, **flags).domain, (0, 3))
        end = cesaro.open(self.folder / "o")
        again = cesaro.run(initial=end, boundary="wall", t_end=0, out=self.folder / "again")
        np.testing.assert_array_equal(again["energy"], end["energy"])
        with self.assertRaisesRegex(cesaro.InputError, "fingerprint"):
            cesaro.run(initial={**data, "pressure": 2}, t_end=0.2, **flags)
        with self.assertRaisesRegex(cesaro.InputError, "rho"):
            cesaro.run(initial={**data, "rho": 2}, t_end=0.2, **flags)

    def test_text_stays_text(self):
        name = "-$(touch x); `y` & <b>"
        study = cesaro.study(problem="sod", cells=8, orders=1, family=name, out=self.folder / "a b; c")
        self.assertEqual(list(study.families), [name])
        self.assertIn("&amp; &lt;b&gt;", study._repr_html_())
        self.assertIn("order_1", study.families[name]._repr_html_())

    def test_errors_are_exceptions_and_cautions_are_warnings(self):
        out = self.folder / "o"
        with self.assertRaisesRegex(cesaro.InputError, "--no-such"):
            cesaro.run(problem="sod", no_such=1, out=out)
        with self.assertRaisesRegex(cesaro.RunError, "the guards are off"):
            cesaro.run(problem="sedov", cells=16, no_guards=True, out=out)
        with self.assertWarnsRegex(cesaro.Caution, "feels the perturbation") as caught:
            run = cesaro.run(problem="kh", cells=8, t_end=0.01, out=out, overwrite=True, program=BIN / "cesaro")
        self.assertEqual(caught.filename, __file__)
        self.assertIn("8 × 8", run._repr_html_())

    def test_without_the_program_it_says_how_to_get_it(self):
        with mock.patch("shutil.which", return_value=None), self.assertRaisesRegex(FileNotFoundError, "./run build"):
            cesaro.run(problem="sod")

    def test_the_program_of_a_multi_config_build_is_found(self):
        shutil.copytree(PACKAGES / "cesaro", self.folder / "python/cesaro")
        for configuration in ("Debug", "Release"):
            program = self.folder / "bin" / configuration / "cesaro"
            program.parent.mkdir(parents=True)
            program.write_text(f"#!/bin/sh\necho {configuration} was started >&2\nexit 2\n")
            program.chmod(0o755)
        done = subprocess.run([sys.executable, "-c", "import cesaro; cesaro.run(problem='sod')"], cwd=self.folder,
                              env={**os.environ, "PYTHONPATH": str(self.folder / "python")}, capture_output=True)
        self.assertIn(b"InputError: Release was started", done.stderr)

    def test_a_tilde_is_the_home_folder(self):
        (self.folder / "program").symlink_to(BIN / "cesaro")
        self.write_initial()
        with mock.patch.dict(os.environ, HOME=str(self.folder)):
            run = cesaro.run(initial="~/in.h5", boundary="wall", t_end=0, out="~/o", program="~/program")
            self.assertEqual((run.folder, cesaro.open("~/o").folder), (self.folder / "o", self.folder / "o"))
            cesaro.write_initial("~/written.h5", density=[1, 2], velocity_x=0, pressure=1)
            self.assertTrue((self.folder / "written.h5").exists())

    def test_none_is_as_if_the_keyword_were_left_out(self):
        first = cesaro.run(problem="vortex", cells=8, t_end=0, isentropic=True, with_={"epsilon": None},
                           out=self.folder / "first")
        second = cesaro.run(initial=first, boundary="periodic", t_end=0, isentropic=None, out=self.folder / "second")
        self.assertIn("isentropic", second.settings)

    def test_a_notebook_sees_progress_and_an_interrupt_leaves_a_checkpoint(self):
        script = ("import sys, cesaro; sys.modules['ipykernel'] = None; "
                  "cesaro.run(problem='kh', cells=128, t_end=1e4, out='o')")
        process = subprocess.Popen([sys.executable, "-c", script], cwd=self.folder, stderr=subprocess.PIPE,
                                   env={**os.environ, "PYTHONPATH": str(PACKAGES)},
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(process.kill)
        self.assertEqual(process.stderr.read(2), b"\r[")
        process.send_signal(signal.SIGINT)
        self.assertIn(b"KeyboardInterrupt", process.communicate(timeout=60)[1])
        run = cesaro.open(self.folder / "o")
        self.assertEqual(run.path.name, "checkpoint.h5")
        self.assertGreater(run.time, 0)


if __name__ == "__main__":
    unittest.main()
