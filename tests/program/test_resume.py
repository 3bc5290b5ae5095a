"""Checkpoints, under signals, kills, damage and a full disk."""

import random
import resource
import signal
import time
import unittest

import numpy as np

from support import ProgramTest, contents

RUN = "run --problem sedov --cells 24 --snapshots 3"
IN_3D = "run --problem taylor-green --cells 9x8x7 --viscosity 0.01 --sutherland 0.4 --t-end 2 --samples 4"
STUDIES = ["study --problem config3 --flux ldcu,lcdcu --orders 1,9 --cells 20 --t-end 0.3 --samples 3 --consistency",
           "study --problem config3 --flux ldcu --meshes 10,20 --t-end 0.4 --samples 3",
           "study --draws 3 --flux ldcu --cells 8x22 --t-end 0.15 --samples 2 --consistency"]
OFTEN = "--checkpoint-seconds 0"


class Resume(ProgramTest):
    def interrupt(self, command, checkpoint="o/checkpoint.h5", stop=signal.SIGTERM):
        process = self.start(f"{command} --out o {OFTEN}")
        self.wait_for(checkpoint, process)
        process.send_signal(stop)
        self.assertIn("--resume", process.communicate()[1])
        self.assertEqual(process.returncode, 1)

    def test_kills_at_random_moments(self):
        moments = random.Random(4)
        for number, command in enumerate([RUN, IN_3D, *STUDIES]):
            with self.subTest(command):
                self.cesaro(f"{command} --out whole{number}")
                out = self.folder / f"split{number}"
                for _ in range(6):
                    before = {path: path.stat().st_mtime_ns for path in out.rglob("checkpoint.h5")}
                    process = self.start(f"{command} --out {out.name} --resume {OFTEN}")
                    while process.poll() is None and not self.has_new_checkpoint(out, before):
                        time.sleep(0.001)
                    time.sleep(moments.uniform(0, 0.03))
                    process.kill()
                    process.communicate()
                _, errors = self.cesaro(f"{command} --out {out.name} --resume --threads 2")
                self.assertRegex(errors, "Resuming|already")
                self.assert_same_results(f"whole{number}", out.name)

    @staticmethod
    def has_new_checkpoint(folder, before):
        try:
            return any(before.get(path) != path.stat().st_mtime_ns for path in folder.rglob("checkpoint.h5"))
        except FileNotFoundError:
            return False

    def test_a_signal_saves_a_checkpoint_between_the_regular_ones(self):
        command = "run --problem config3 --cells 96 --snapshots 1"
        self.cesaro(f"{command} --out whole")
        for stop in (signal.SIGINT, signal.SIGTERM):
            process = self.start(f"{command} --out {stop.name}")
            self.wait_for(f"{stop.name}/snapshot_0000.h5", process)
            process.send_signal(stop)
            process.communicate()
            self.assertEqual(process.returncode, 1)
            self.assertIn("Resuming", self.cesaro(f"{command} --out {stop.name} --resume")[1])
            self.assert_same_results("whole", stop.name)

    def test_a_signal_is_seen_where_there_are_no_steps(self):
        for endless in ("--repeats 9999", "--noise 0.1 --draws 1000000"):
            process = self.start(f"study --problem sod --cells 8 --flux ldcu --order 1 --t-end 0 {endless} "
                                 "--threads 1 --out o --overwrite --quiet")
            self.wait_for("o/.cesaro-writer", process)
            process.send_signal(signal.SIGTERM)
            self.assertIn("stopped on request", process.communicate(timeout=60)[1])

    def test_finished_fluxes_are_skipped(self):
        self.interrupt(STUDIES[0], "o/lcdcu/checkpoint.h5")
        finished = (self.folder / "o/ldcu/study.h5").stat().st_mtime_ns
        self.refused(STUDIES[0].replace("ldcu,lcdcu", "vfv") + " --out o --resume --gamma 2", "gamma is '1.4'")
        self.cesaro(STUDIES[0].replace("ldcu,lcdcu", "lcdcu,ldcu") + " --out o --resume")
        self.assertEqual([row["flux"] for row in self.table("o/criteria.csv")], ["lcdcu", "ldcu"])
        self.assertEqual((self.folder / "o/ldcu/study.h5").stat().st_mtime_ns, finished)
        tables = contents(self.folder / "o")
        self.cesaro(STUDIES[0].replace("ldcu,lcdcu", "ldcu") + " --out o --resume")
        self.assertEqual(contents(self.folder / "o"), tables)

    def test_other_settings_damage_and_newer_formats_are_refused(self):
        command = "run --problem sedov --cells 24"
        self.interrupt(command)
        for change, cause in [("--order 7", "order is '5'"), ("--t-end 0", "t_end"), ("--dt 0.001", "dt"),
                              ("--gamma 1.5", "gamma"), ("--no-guards", "guards"), ("--max-dt 1", "max_dt"),
                              ("--variables primitive", "variables"), ("--viscosity 1", "viscosity")]:
            self.refused(f"{command} --out o --resume {change}", cause)
        checkpoint = self.folder / "o/checkpoint.h5"
        whole = checkpoint.read_bytes()
        checkpoint.write_bytes(whole[:len(whole) // 2])
        self.refused(f"{command} --out o --resume", "damaged")
        checkpoint.write_bytes(whole)
        with self.open("o/checkpoint.h5", "r+") as file:
            file.attrs["format_version"] = 2
        self.refused(f"{command} --out o --resume", "format_version 2")

    def test_other_initial_data_are_refused(self):
        command = "run --initial in.h5 --boundary wall --t-end 0.01 --out o"
        self.write_initial()
        self.cesaro(command)
        self.write_initial(pressure=np.ones((5, 7)))
        self.refused(f"{command} --resume", "initial_fingerprint")

    def test_the_last_checkpoint_survives_a_full_disk(self):
        self.cesaro(f"{RUN} --out whole")
        self.interrupt(RUN)
        saved = (self.folder / "o/checkpoint.h5").read_bytes()
        for room in (100, 5000, len(saved) - 100):
            _, errors = self.cesaro(f"{RUN} --out o --resume {OFTEN}", status=1,
                                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
            self.assertRegex(errors.splitlines()[-1], "cannot write .*File too large")
            self.assertEqual((self.folder / "o/checkpoint.h5").read_bytes(), saved)
        self.cesaro(f"{RUN} --out o --resume")
        self.assert_same_results("whole", "o")

    def test_two_runs_cannot_share_a_folder(self):
        command = "run --problem kh --cells 16 --t-end 1000 --snapshots 1 --out o"
        first = self.start(command)
        self.wait_for("o/snapshot_0000.h5", first)
        self.refused(f"{command} --overwrite", "another cesaro")


if __name__ == "__main__":
    unittest.main()
