"""However a call of cesaro.run ends, the program stops with a checkpoint, and leaves its folder."""

import os
import signal
import subprocess
import sys
import time
import unittest

from launching import needs_mpi, ranks
from package_support import PACKAGES, PackageTest, cesaro
from support import BIN

PROGRAM = str(BIN / "cesaro")
ENDLESS = "problem='density-wave', cells=16, t_end=1e9, snapshots=1, out='o'"
ALARM = """
import signal
def ring(*_):
    raise TimeoutError("the alarm")
signal.signal(signal.SIGALRM, ring)
"""


class PythonStops(PackageTest):
    def start_python(self, script):
        """It leads a process group, as a notebook's kernel does."""
        process = subprocess.Popen([sys.executable, "-c", f"import cesaro\n{script}"], cwd=self.folder, text=True,
                                   stderr=subprocess.PIPE, env={**os.environ, "PYTHONPATH": str(PACKAGES)},
                                   start_new_session=True,
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(process.stderr.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def start_endless(self, launcher=(), before=""):
        process = self.start_python(f"{before}\ncesaro.run({ENDLESS}, program={[*launcher, PROGRAM]!r})")
        self.wait_for("o/snapshots.xdmf", process)
        return process

    def assert_stops_with_a_checkpoint(self):
        writer = self.folder / "o/.cesaro-writer"
        deadline = time.monotonic() + 60
        while writer.exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        self.assertFalse(writer.exists(), "the program still holds the folder")
        self.assertEqual(cesaro.open(self.folder / "o").path.name, "checkpoint.h5")

    def kill_python(self, launcher=()):
        process = self.start_endless(launcher)
        solver = (self.folder / "o/.cesaro-writer").read_text().split()[0]
        self.refused("run --problem sod --out o --overwrite", f"it is process {solver} ")
        os.killpg(process.pid, signal.SIGKILL)
        self.assert_stops_with_a_checkpoint()

    def interrupt_python(self, launcher):
        process = self.start_endless(launcher)
        os.killpg(process.pid, signal.SIGINT)
        self.assertIn("KeyboardInterrupt", process.communicate(timeout=60)[1])
        self.assertFalse((self.folder / "o/.cesaro-writer").exists(), "Python did not wait for the program")
        self.assert_stops_with_a_checkpoint()

    def test_python_is_killed(self):
        self.kill_python()

    @needs_mpi
    def test_python_is_killed_under_mpi(self):
        self.kill_python(ranks(2))

    @needs_mpi
    def test_a_notebook_is_interrupted_under_mpi(self):
        self.interrupt_python(ranks(2))

    def test_a_program_that_a_script_has_started_is_interrupted(self):
        self.interrupt_python(["sh", "-c", '"$@"; exit', "script"])

    def test_the_callers_alarm_raises_its_exception(self):
        process = self.start_endless(before=ALARM)
        process.send_signal(signal.SIGALRM)
        self.assertIn("TimeoutError: the alarm", process.communicate(timeout=60)[1])
        self.assert_stops_with_a_checkpoint()

    def test_a_caution_comes_while_the_program_runs(self):
        process = self.start_python("cesaro.run(problem='kh', cells=8, t_end=1e9, out='o')")
        self.assertRegex(process.stderr.readline(), "^<string>:2: Caution: .*feels the perturbation")
        self.assertIsNone(process.poll())
        process.kill()
        self.assert_stops_with_a_checkpoint()


if __name__ == "__main__":
    unittest.main()
