"""A job replaces and removes only what it wrote."""

import os
import shutil
import signal
import subprocess
import unittest

from ownership_support import RUN, STUDY, TABLES, foreign_hdf5_files
from package_support import PackageTest, cesaro
from support import contents

COUNT_CALLS_OF_STAT = """#include <cstdio>
#include <dlfcn.h>
static struct Count { long calls; ~Count() { std::fprintf(stderr, "%ld\\n", calls); } } count;
extern "C" int stat(const char* path, void* status) {
  ++count.calls;
  return reinterpret_cast<int (*)(const char*, void*)>(dlsym(RTLD_NEXT, "stat"))(path, status);
}
"""
DIE_AT_A_REMOVAL = """#include <cstdlib>
#include <cstring>
#include <unistd.h>
extern "C" int remove(const char* path) {
  static int left = std::atoi(std::getenv("REMOVALS"));
  if (std::strstr(path, ".cesaro-") == nullptr && left-- == 0) _exit(9);
  return unlink(path);
}
"""


class Ownership(PackageTest):
    def plant(self, name, text="mine"):
        path = self.folder / "o" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return path

    def environment_with(self, source):
        """One in which the functions of this C++ source take the place of the system's."""
        (self.folder / "own.cpp").write_text(source)
        subprocess.run([os.environ["CXX"], "-shared", "-fPIC", "own.cpp", "-o", "own.so"], cwd=self.folder, check=True)
        return {**os.environ, "LD_PRELOAD": str(self.folder / "own.so")}

    def test_a_users_file_with_one_of_our_names_is_refused_and_kept(self):
        for command, name in [(STUDY, "dissipation.csv"), (STUDY, "cauchy.csv"), (STUDY, "ldcu/history.csv"),
                              (RUN, "history.csv"), (RUN, "solution.h5")]:
            for flag in ("", "--resume", "--overwrite"):
                path = self.plant(name)
                self.refused(f"{command} --out o {flag}", f"o/{name} is not as a job")
                self.assertEqual(path.read_text(), "mine")
                path.unlink()

    def test_another_codes_hdf5_files_stay_with_their_xdmf_files(self):
        self.cesaro(f"{RUN} --out run")
        (self.folder / "run/.cesaro-files").unlink()
        xdmf = (self.folder / "run/snapshot_0000.xdmf").read_text().replace("_0000", "_0042")
        for number, foreign in enumerate(foreign_hdf5_files()):
            with self.subTest(number):
                shutil.rmtree(self.folder / "o", ignore_errors=True)
                shutil.copytree(self.folder / "run", self.folder / "o")
                mine = [self.plant(name, foreign) for name in ("snapshot_0042.h5", "errors.h5", "last_good.h5")]
                mine.append(self.plant("snapshot_0042.xdmf", xdmf))
                self.refused(f"{RUN} --out o --overwrite", "is not as a job")
                self.assertEqual(list(self.made(f"{STUDY} --overwrite").families), ["ldcu", "hll"])
                self.assertEqual([path.read_bytes() for path in mine], [foreign] * 3 + [xdmf.encode()])
                self.assertFalse((self.folder / "o/snapshot_0000.xdmf").exists())

    def test_a_recorded_hdf5_file_is_ours_if_it_is_damaged_but_not_if_it_was_replaced(self):
        self.cesaro(f"{RUN} --out o")
        os.truncate(self.folder / "o/solution.h5", 600)
        self.cesaro(f"{RUN} --out o --overwrite")
        foreign = foreign_hdf5_files()[0]
        path = self.plant("solution.h5", foreign)
        self.assertIsInstance(self.made(f"{STUDY} --overwrite"), cesaro.Study)
        self.assertEqual(path.read_bytes(), foreign)

    def test_every_table_of_a_study_is_recognised_without_the_record(self):
        flow = "study --problem sod --cells 8 --noise 0.01 --flux ldcu --order 1 --samples 2 --structure-functions"
        self.cesaro(f"{flow} --draws 2 --meshes 8,16 --out o")
        self.cesaro(f"{flow} --draws 2 --viscosities 0.02,0.01 --family viscous --resume --out o")
        self.cesaro(f"{flow} --draws 2 --seed 2 --family other --resume --out o")
        self.cesaro("study --problem sod --cells 8 --orders 1 --samples 2 --repeats 1 --consistency --out other")
        seen = set()
        for folder in (self.folder / "o", self.folder / "other"):
            seen |= {path.stem for path in folder.glob("*.csv")}
            (folder / ".cesaro-files").unlink()
            self.cesaro(f"{RUN} --out {folder} --overwrite")
            self.assertEqual([path.name for path in folder.rglob("*.csv")], ["history.csv"])
        self.assertEqual(seen, set(TABLES))

    def test_the_calls_of_stat_grow_linearly_when_an_import_overwrites_a_run(self):
        counting = self.environment_with(COUNT_CALLS_OF_STAT)
        calls = []
        for count in (10, 80):
            self.cesaro(f"run --problem sod --cells 4 --snapshots {count} --out member{count}")
            shutil.copytree(self.folder / f"member{count}", self.folder / f"o{count}")
            errors = self.cesaro(f"import --family a member{count} --out o{count} --overwrite", env=counting)[1]
            calls.append(int(errors.split()[-1]))
        self.assertGreater(calls[1], calls[0])
        self.assertLess(calls[1], 8 * calls[0])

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

    def test_a_job_that_dies_amid_overwriting_leaves_what_a_resumed_job_completes(self):
        dying = self.environment_with(DIE_AT_A_REMOVAL)
        for command in (RUN, STUDY.replace("ldcu,hll", "hll").replace("--orders 1,2", "--orders 1")):
            self.cesaro(f"{command} --out whole --overwrite")
            for count in range(len(list((self.folder / "whole").rglob("[!.]*.*")))):
                with self.subTest(command=command, count=count):
                    shutil.rmtree(self.folder / "o", ignore_errors=True)
                    shutil.copytree(self.folder / "whole", self.folder / "o")
                    self.cesaro(f"{command} --out o --overwrite", status=9, env={**dying, "REMOVALS": str(count)})
                    self.cesaro(f"{command} --out o --resume")
                    self.assert_same_results("o", "whole")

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


class WhatPythonSees(PackageTest):
    def test_backups_and_edited_tables_outlive_their_study_but_are_no_results(self):
        self.cesaro(f"{STUDY} --out o")
        shutil.copytree(self.folder / "o/ldcu", self.folder / "o/backup")
        self.assertEqual(list(cesaro.open(self.folder / "o").families), ["ldcu", "hll"])
        study = self.made("study --problem lax --cells 8 --flux vfv --orders 1 --overwrite")
        self.assertEqual((list(study.families), study.settings["problem"], study.finished), (["vfv"], "lax", True))
        with open(self.folder / "o/criteria.csv", "a") as file:
            file.write("my note\n")
        self.assertEqual(self.made("run --problem lax --cells 8 --overwrite").settings["problem"], "lax")
        self.assertEqual(self.report_without_pixels()[1], {"solution", "history"})
        shutil.copy(self.folder / "o/solution.h5", self.folder / "o/solution_0001.h5")
        run = self.made("run --problem sod --cells 8 --t-end 0.01 --overwrite")
        self.assertEqual((run.settings["problem"], run.finished, run.earlier_solutions), ("sod", True, []))
        self.assertIsInstance(self.made("converge --problem sod --meshes 8 --orders 1 --overwrite"), cesaro.Errors)

    def test_a_family_that_was_copied_in_has_a_caution_until_a_job_has_checked_it(self):
        command = "study --problem sod --cells 8 --orders 1 --resume"
        self.cesaro(f"{command} --flux ldcu --out o")
        self.cesaro(f"{command} --flux hll --out elsewhere")
        shutil.copytree(self.folder / "elsewhere/hll", self.folder / "o/hll")
        [caution] = cesaro.open(self.folder / "o").cautions
        self.assertIn("hll was copied into this folder", caution)
        study = self.made(f"{command} --flux ldcu")
        self.assertEqual((list(study.families), study.cautions), (["hll", "ldcu"], []))

    def test_families_that_were_renamed_or_gathered_by_hand_still_open(self):
        self.cesaro(f"{STUDY} --out o")
        (self.folder / "o/ldcu").rename(self.folder / "o/best")
        self.assertEqual(cesaro.open(self.folder / "o").families["ldcu"].folder.name, "best")
        for name, copy in (("best", "first"), ("hll", "second")):
            shutil.copytree(self.folder / "o" / name, self.folder / "gathered" / copy)
        self.assertEqual(list(cesaro.open(self.folder / "gathered").families), ["ldcu", "hll"])


if __name__ == "__main__":
    unittest.main()
