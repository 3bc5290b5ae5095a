"""Schedulers' signals, launchers, and file systems without locks."""

import os
import signal
import subprocess
import time
import unittest

from support import ProgramTest

ENDLESS = "run --problem sod --cells 16 --t-end 1e9 --boundary wall --snapshots 1 --out o"
BRIEF = "run --problem sod --cells 16 --out o --overwrite"


class Clusters(ProgramTest):
    def start_endless(self, **options):
        process = self.start(ENDLESS + " --overwrite", **options)
        self.wait_for("o/snapshots.xdmf", process)
        return process

    def test_a_schedulers_warning_saves_a_checkpoint(self):
        for warning in (signal.SIGUSR1, signal.SIGUSR2, signal.SIGXCPU, signal.SIGHUP):
            (self.folder / "o/snapshots.xdmf").unlink(missing_ok=True)
            process = self.start_endless(preexec_fn=lambda: signal.signal(warning, signal.SIG_DFL))
            process.send_signal(warning)
            self.assertIn("--resume", process.communicate()[1])
            self.assertTrue((self.folder / "o/checkpoint.h5").exists())

    def test_under_nohup_a_hangup_is_ignored(self):
        process = self.start_endless(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        process.send_signal(signal.SIGHUP)
        self.assertRaises(subprocess.TimeoutExpired, process.wait, 0.3)

    def test_processes_that_mpi_does_not_join_are_refused_unless_told(self):
        for signs in ({"PALS_RANKID": "1"}, {"PMI_ID": "3"}, {"SLURM_STEP_NUM_TASKS": "2"}):
            with self.subTest(signs):
                _, errors = self.cesaro(BRIEF, status=2, env={**os.environ, **signs})
                self.assertIn("--mpi off", errors)
                self.cesaro(f"{BRIEF} --mpi off", env={**os.environ, **signs})
        self.cesaro(BRIEF, env={**os.environ, "SLURM_NTASKS": "8", "SLURM_PROCID": "0"})  # a job's own script
        self.refused(f"{BRIEF} --mpi maybe", "on, off")

    def test_without_locks_two_runs_still_cannot_share_a_folder(self):
        (self.folder / "no_locks.cpp").write_text('#include <cerrno>\nextern "C" int flock(int, int) '
                                                  "{ errno = ENOLCK; return -1; }\n")
        subprocess.run([os.environ["CXX"], "-shared", "-fPIC", "no_locks.cpp", "-o", "no_locks.so"], cwd=self.folder,
                       check=True)
        environment = {**os.environ, "LD_PRELOAD": str(self.folder / "no_locks.so")}
        first = self.start_endless(env=environment)
        self.refused(BRIEF, "another cesaro", env=environment)
        first.kill()
        first.communicate()
        self.cesaro(BRIEF, env=environment)

    def test_the_claim_stays_fresh_while_a_step_or_a_checkpoint_takes_long(self):
        source = '#include <unistd.h>\nextern "C" int fsync(int) { return pause(); }\n'
        (self.folder / "slow_disk.cpp").write_text(source)
        subprocess.run([os.environ["CXX"], "-shared", "-fPIC", "slow_disk.cpp", "-o", "slow_disk.so"], cwd=self.folder,
                       check=True)
        process = self.start(BRIEF, env={**os.environ, "LD_PRELOAD": str(self.folder / "slow_disk.so")})
        self.wait_for("o/.cesaro-draft-.cesaro-files", process)
        claim = self.folder / "o/.cesaro-writer"
        os.utime(claim, (0, 0))
        deadline = time.time() + 60
        while claim.stat().st_mtime == 0 and time.time() < deadline:
            time.sleep(0.05)
        self.assertGreater(claim.stat().st_mtime, 0)

    def test_a_writer_on_another_machine_counts_until_it_falls_silent(self):
        process = self.start_endless()
        claim = self.folder / "o/.cesaro-writer"
        claim.write_text("12345 elsewhere\n")
        self.assertIn("another cesaro, on elsewhere", process.communicate(timeout=60)[1])
        self.refused(BRIEF, "'elsewhere'")
        os.utime(claim, (time.time() - 600,) * 2)
        self.cesaro(BRIEF)
        self.assertFalse(claim.exists())


if __name__ == "__main__":
    unittest.main()
