"""Seeded sequences of jobs in one folder, among a user's files."""

import contextlib
import io
import random
import shutil
import signal
import time
import unittest
import warnings

from ownership_support import RUN, STUDY, TABLES, foreign_hdf5_files
from package_support import PackageTest, cesaro
from support import BIN, contents

LATER = f"{RUN} --t-end 0.4"
OTHER_STUDY = "study --problem lax --cells 12 --flux hll --orders 1 --samples 2"
WHOLE = {RUN: "whole_run", LATER: "whole_later", STUDY: "whole_study", OTHER_STUDY: "whole_other"}
NAMES = [*(f"{table}.csv" for table in TABLES), "history.csv", "solution.h5", "solution.xdmf", "solution.h5.partial",
         "solution_0001.h5", "solution_0001.xdmf", "checkpoint.h5", "last_good.h5", "last_good.xdmf", "snapshots.xdmf",
         "snapshot_0001.h5", "snapshot_0007.xdmf", "report.html", "report_history.png", "report_snapshots.gif",
         *(f"{family}/{name}" for family in ("ldcu", "vfv") for name in
           ("study.h5", "study.xdmf", "history.csv", "checkpoint.h5", "repeat_0001.h5"))]


def results_in(folder):
    return {key: value for key, value in contents(folder).items() if isinstance(key, tuple) or key.endswith("csv")}


class RandomSequences(PackageTest):
    """Jobs are run, stopped and killed in one folder, while its user adds files, makes backups and loses the record."""

    def setUp(self):
        super().setUp()
        self.out = self.folder / "o"
        self.mine = {}
        self.foreign = foreign_hdf5_files()

    def test_the_users_files_stay_and_python_sees_the_results_alone(self):
        for command, name in WHOLE.items():
            self.cesaro(f"{command} --out {name}")
        outcomes = set()
        for seed in range(12):
            dice = random.Random(seed)
            shutil.rmtree(self.out, ignore_errors=True)
            self.mine = {}
            for step in range(14):
                dice.choice([self.plant, self.plant, self.back_up, self.back_up, lambda dice: None])(dice)
                command = dice.choice([RUN, LATER, STUDY, STUDY, OTHER_STUDY, "plot"])
                flag = dice.choice(["", "--resume", "--resume", "--overwrite", "--overwrite"])
                with self.subTest(seed=seed, step=step, command=command, flag=flag):
                    outcomes.add(self.check_step(dice, command, flag))
        self.assertLessEqual({0, 1, 2, -signal.SIGKILL}, outcomes)

    def check_step(self, dice, command, flag):
        act = dice.choice([self.call_python, self.call_program, self.call_program])
        status, errors = self.plot() if command == "plot" else act(dice, f"{command} {flag}")
        self.assertEqual({path: path.read_bytes() for path in self.mine}, self.mine)
        if status == 0 and command != "plot":
            self.assert_is_unbroken(command)
            self.assert_python_sees_the_results_alone()
            if dice.random() < 0.3:
                self.lose_the_record()
                self.assert_python_sees_the_results_alone()
        elif status > 0 and not any(str(path.relative_to(self.folder)) in errors for path in self.mine):
            self.assertRegex(errors.splitlines()[-1], "holds|stopped|has reached|not a folder|other settings")
        # The user follows the advice.
        for path in [path for path in self.mine if f"{path.relative_to(self.folder)} is not as" in errors]:
            path.unlink()
            del self.mine[path]
        return status

    def add(self, path, content):
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            self.mine[path] = content

    def plant(self, dice):
        """A recorded file that is cut short counts as a damaged result, so no such file takes a recorded name."""
        name = dice.choice(NAMES)
        record = self.out / ".cesaro-files"
        is_recorded = record.exists() and f" {name}\n" in record.read_text()
        text = f"mine {dice.randrange(1000)}".encode()
        choices = [text, *(self.foreign[:-1] if is_recorded else self.foreign)] if name.endswith(".h5") else [text]
        self.add(self.out / name, dice.choice(choices))

    def back_up(self, dice):
        number = dice.randrange(10**6)
        copies = {"solution.h5": f"solution_{20260000 + number}.h5", "criteria.csv": f"criteria_{number}.csv",
                  **{f"{family}/{name}": f"{family}_{number}/{name}" for family in ("ldcu", "hll")
                     for name in ("study.h5", "study.xdmf", "history.csv", "checkpoint.h5")}}
        for source, copy in copies.items():
            if (self.out / source).exists() and self.out / source not in self.mine:
                self.add(self.out / copy, (self.out / source).read_bytes())

    def lose_the_record(self):
        """Without it, Python reports a file that it cannot read as a damaged result, so the user removes those."""
        (self.out / ".cesaro-files").unlink()
        for path, content in list(self.mine.items()):
            if path.suffix == ".h5" and (content.startswith(b"mine") or content == self.foreign[-1]):
                path.unlink()
                del self.mine[path]

    def call_program(self, dice, command):
        """Runs, stops or kills a job. Returns its exit status and its errors."""
        ending = dice.choice([None, None, signal.SIGTERM, signal.SIGKILL])
        process = self.start(f"{command} --out o --threads 1 --checkpoint-seconds {0 if ending else 300}")
        if ending:
            time.sleep(dice.uniform(0.01, 0.12))
            process.send_signal(ending)
        errors = process.communicate(timeout=60)[1]
        return process.returncode, errors

    def call_python(self, dice, command):
        name, *flags = command.split(" --")
        keywords = {key: value.strip() or True for key, _, value in (flag.partition(" ") for flag in flags)}
        try:
            with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore", cesaro.Caution)
                    result = getattr(cesaro, name)(out=self.out, program=BIN / "cesaro", **keywords)
        except cesaro.InputError as error:
            self.assertRegex(str(error), "^cesaro: ", "the program succeeded, and Python could not open its results")
            return 2, str(error).replace(f"{self.folder}/", "")
        self.assertEqual((type(result).__name__.lower(), result.settings["problem"], result.finished),
                         (name, keywords["problem"], True))
        return 0, ""

    def plot(self):
        status, errors = self.plot_without_pixels()
        return status, errors.replace(f"{self.folder}/", "")

    def assert_is_unbroken(self, command):
        """It leaves a copy of the folder without the user's files in `aside`."""
        aside = self.folder / "aside"
        shutil.rmtree(aside, ignore_errors=True)
        shutil.copytree(self.out, aside)
        for path in self.mine:
            (aside / path.relative_to(self.out)).unlink()
        whole = self.folder / WHOLE[command]
        if command.startswith("study"):
            self.assertEqual(results_in(aside), results_in(whole))
        else:
            # A run that went on to another end has other snapshots, but all land on multiples of its fixed step.
            with self.open("aside/solution.h5") as found, self.open(whole / "solution.h5") as expected:
                self.assertAlmostEqual(abs(found["energy"][:] - expected["energy"][:]).max(), 0, delta=1e-12)

    def assert_python_sees_the_results_alone(self):
        def seen_in(folder):
            result = cesaro.open(folder)
            if isinstance(result, cesaro.Study):
                parts = [result.unfinished, *(family.folder.name for family in result.families.values())]
            else:
                parts = [state.path.name for state in (result, *result.snapshots, *result.earlier_solutions)]
            return type(result), result.finished, repr(result.settings), result.cautions, parts

        self.assertEqual(seen_in(self.out), seen_in(self.folder / "aside"))


if __name__ == "__main__":
    unittest.main()
