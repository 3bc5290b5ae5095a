"""A job replaces and removes only what it wrote."""

import os
import random
import shutil
import signal
import time
import unittest

from package_support import PackageTest, cesaro
from support import contents

RUN = "run --problem sod --cells 12 --viscosity 0.01 --order 2 --dt 0.002 --snapshots 2"
LATER = f"{RUN} --t-end 0.4"
STUDY = "study --problem sod --cells 12 --viscosity 0.01 --flux ldcu,hll --orders 1,2 --samples 2 --repeats 1"
TABLES = ["criteria", "selection", "convergence", "fits", "distances", "consistency", "dissipation", "cauchy",
          "repeats", "spread", "structure_functions", "cautions"]
NAMES = [*(f"{table}.csv" for table in TABLES), "history.csv", "solution.h5", "solution.xdmf", "solution.h5.partial",
         "solution_0001.h5", "solution_0001.xdmf", "checkpoint.h5", "last_good.h5", "last_good.xdmf", "snapshots.xdmf",
         "snapshot_0001.h5", "snapshot_0007.xdmf", "report.html", "report_history.png", "report_snapshots.gif",
         *(f"{family}/{name}" for family in ("ldcu", "vfv") for name in
           ("study.h5", "study.xdmf", "history.csv", "checkpoint.h5", "repeat_0001.h5"))]


def results_in(folder):
    return {key: value for key, value in contents(folder).items() if isinstance(key, tuple) or key.endswith("csv")}


class Ownership(PackageTest):
    def plant(self, name, text="mine"):
        path = self.folder / "o" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def test_a_users_file_with_one_of_our_names_is_refused_and_kept(self):
        for command, name in [(STUDY, "dissipation.csv"), (STUDY, "cauchy.csv"), (STUDY, "ldcu/history.csv"),
                              (RUN, "history.csv"), (RUN, "solution.h5")]:
            for flag in ("", "--resume", "--overwrite"):
                path = self.plant(name)
                self.refused(f"{command} --out o {flag}", f"o/{name} is not as a job")
                self.assertEqual(path.read_text(), "mine")
                path.unlink()

    def test_a_result_that_a_user_has_changed_or_replaced_is_theirs(self):
        self.cesaro(f"{RUN} --out o")
        with open(self.folder / "o/history.csv", "a") as file:
            file.write("my note\n")
        self.refused(f"{RUN} --out o --overwrite", "history.csv")
        (self.folder / "o/history.csv").unlink()
        self.write_initial("o/solution.h5")
        self.refused(f"{RUN} --out o --overwrite", "solution.h5")

    def test_jobs_in_folders_within_one_another_leave_each_other_alone(self):
        self.cesaro(f"{STUDY} --out study")
        self.cesaro(f"{RUN} --out runs/ldcu")
        before = contents(self.folder)
        self.refused(f"{RUN} --out study/ldcu --overwrite", "history.csv")
        self.refused(f"{STUDY} --out runs --overwrite", "ldcu/history.csv")
        self.cesaro(f"{RUN} --out runs --overwrite")
        self.assertLessEqual(before.items(), contents(self.folder).items())

    def test_no_link_is_followed_out_of_the_folder(self):
        self.cesaro(f"{STUDY} --out o")
        (self.folder / "o/ldcu").rename(self.folder / "outside")
        (self.folder / "o/ldcu").symlink_to(self.folder / "outside")
        (self.folder / "o/.cesaro-draft-history.csv").symlink_to(self.folder / "outside/history.csv")
        with open(self.folder / "o/.cesaro-files", "a") as record:
            record.write("study - ../outside/study.h5\n")
        before = contents(self.folder / "outside")
        self.refused(f"{STUDY} --out o --overwrite", "is a link")
        self.cesaro(f"{RUN} --out o --overwrite")
        self.assertEqual(contents(self.folder / "outside"), before)

    def test_a_family_that_was_computed_elsewhere_can_be_brought_in(self):
        self.cesaro(f"{STUDY} --out whole")
        for flux, out in (("hll", "o"), ("ldcu", "elsewhere")):
            self.cesaro(f"{STUDY.replace('ldcu,hll', flux)} --out {out}")
        (self.folder / "elsewhere/ldcu").rename(self.folder / "o/ldcu")
        self.assertIn("ldcu is already finished", self.cesaro(f"{STUDY} --out o --resume")[1])
        self.assertEqual(self.table("o/spread.csv"), self.table("whole/spread.csv"))

    def test_a_family_of_another_flow_that_was_brought_in_joins_no_tables(self):
        self.cesaro(f"{STUDY} --out o")
        self.cesaro(f"{STUDY.replace('ldcu,hll', 'vfv')} --out elsewhere")
        shutil.copytree(self.folder / "elsewhere/vfv", self.folder / "o/vfv")
        before = contents(self.folder / "o")
        self.refused(f"{STUDY} --gamma 1.5 --out o --overwrite", "o/vfv/study.h5 was made with other settings: gamma")
        self.assertEqual(contents(self.folder / "o"), before)

    def test_backups_and_notes_are_not_taken_for_results_that_have_lost_their_record(self):
        self.cesaro(f"{RUN} --out o")
        (self.folder / "o/.cesaro-files").unlink()
        backup = shutil.copy(self.folder / "o/solution.h5", self.folder / "o/solution_20261224.h5")
        with open(self.folder / "o/history.csv", "a") as file:
            file.write("# my note\n")
        self.refused(f"{RUN} --out o --overwrite", "history.csv")
        (self.folder / "o/history.csv").unlink()
        self.cesaro(f"{RUN} --out o --overwrite")
        self.assertTrue(backup.exists())

    def test_a_stop_during_the_set_up_costs_no_result(self):
        self.cesaro(f"{RUN} --out o")
        before = contents(self.folder / "o")

        def ask_for_stop():
            # It stays pending until the program has its handler.
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            os.kill(os.getpid(), signal.SIGINT)

        self.assertIn("before anything", self.cesaro(f"{STUDY} --out o --overwrite", 1, preexec_fn=ask_for_stop)[1])
        self.assertEqual(contents(self.folder / "o"), before)

    def test_a_study_that_is_killed_in_its_first_repeat_is_unfinished(self):
        process = self.start(f"{STUDY.replace('--repeats 1', '--repeats 9999')} --out o --quiet")
        self.wait_for("o/hll/repeat_0001.h5", process)
        process.kill()
        process.communicate()
        self.assertFalse(cesaro.open(self.folder / "o").finished)
        self.assertTrue(self.made(f"{STUDY} --resume").finished)

    def act(self, dice, command):
        """Runs, stops or kills a job. Returns its exit status and its errors."""
        ending = dice.choice([None, None, signal.SIGTERM, signal.SIGKILL])
        process = self.start(f"{command} --out o --threads 1 --checkpoint-seconds {0 if ending else 300}")
        if ending:
            time.sleep(dice.uniform(0.01, 0.12))
            process.send_signal(ending)
        errors = process.communicate(timeout=60)[1]
        return process.returncode, errors

    def test_random_sequences_among_a_users_files(self):
        unbroken = {}
        for number, command in enumerate((RUN, LATER, STUDY)):
            self.cesaro(f"{command} --out whole{number}")
            unbroken[command] = results_in(self.folder / f"whole{number}")
        outcomes = set()
        for seed in range(12):
            dice = random.Random(seed)
            shutil.rmtree(self.folder / "o", ignore_errors=True)
            mine = {}
            for step in range(14):
                name = dice.choice(NAMES)
                if dice.random() < 0.4 and not (self.folder / "o" / name).exists():
                    mine[self.plant(name, f"mine {step}")] = f"mine {step}"
                command = dice.choice([RUN, LATER, STUDY, STUDY, "plot"])
                flag = dice.choice(["", "--resume", "--resume", "--overwrite"])
                with self.subTest(seed=seed, step=step, command=command, flag=flag):
                    status, errors = self.plot() if command == "plot" else self.act(dice, f"{command} {flag}")
                    self.assertEqual({path: path.read_text() for path in mine}, mine)
                    outcomes.add(status)
                    if status == 0 and command != "plot":
                        self.assert_is_unbroken(command, unbroken[command], mine)
                    elif status > 0:
                        self.assertRegex(errors.splitlines()[-1], "holds|move it away|stopped|has reached|cannot read"
                                                                  "|not a folder|other settings|must have|line 1")
                    # The user follows the advice.
                    for path in [path for path in mine if f"{path.relative_to(self.folder)} is not as" in errors]:
                        path.unlink()
                        del mine[path]
        self.assertLessEqual({0, 1, 2, -signal.SIGKILL}, outcomes)

    def plot(self):
        status, errors = self.plot_without_pixels()
        return status, errors.replace(f"{self.folder}/", "")

    def assert_is_unbroken(self, command, expected, mine):
        aside = self.folder / "aside"
        shutil.rmtree(aside, ignore_errors=True)
        shutil.copytree(self.folder / "o", aside)
        for path in mine:
            (aside / path.relative_to(self.folder / "o")).unlink()
        found = results_in(aside)
        if command == STUDY:
            self.assertEqual(found, expected)
        else:
            # A run that went on to another end has other snapshots, but all land on multiples of its fixed step.
            with self.open("aside/solution.h5") as file:
                self.assertAlmostEqual(abs(file["energy"][:] - self.energy(expected)).max(), 0, delta=1e-12)

    @staticmethod
    def energy(results):
        return memoryview(results["solution.h5", "energy"]).cast("d")


if __name__ == "__main__":
    unittest.main()
