"""The program on several ranks of this machine, over shared memory."""

# needs: cesaro::mpi

import os
import signal
import unittest
from pathlib import Path

from launching import ranks
from support import ProgramTest

STUDY = "study --problem config3 --flux ldcu,lcdcu --orders 1,9 --cells 18x29 --t-end 0.3 --samples 3 --consistency"


def messages(errors):
    return [line for line in errors.splitlines() if line.startswith("cesaro:")]


class Mpi(ProgramTest):
    def test_the_bits_are_those_of_a_serial_run(self):
        self.write_initial(shape=(17, 7))
        commands = ["run --problem sedov --cells 19x29 --order 9 --t-end 0.02",
                    "run --problem kh --cells 21x22 --flux vfv --t-end 0.02 --snapshots 2 --mpi on",
                    "run --problem double-mach --cells 32x17 --t-end 0.02",
                    "run --problem rayleigh-taylor --cells 6x23 --t-end 0.05 --threads 2",
                    "run --initial in.h5 --boundary periodic --t-end 0.05",
                    "run --problem viscous-shock-tube --cells 24x17 --t-end 0.1 --gravity 1,1",
                    "run --initial in.h5 --boundary inflow,no-slip,free,no-slip --viscosity 2 --t-end 0.05",
                    STUDY,
                    "study --problem brownian --draws 7 --meshes 6,12 --flux ldcu --samples 2 --repeats 1 --threads 2 "
                    "--structure-functions",
                    "study --problem kh --flux ldcu --meshes 22,44 --t-end 0.02 --samples 2",
                    "study --draws 2 --flux ldcu --cells 8x22 --t-end 0.05 --samples 2"]
        for command in commands:
            self.cesaro(f"{command} --out serial --overwrite")
            for count in (1, 2, 3) if command == STUDY else (2, 3):
                with self.subTest(command=command, ranks=count):
                    self.cesaro(f"{command} --out split --overwrite", launcher=ranks(count))
                    self.assert_same_results("serial", "split")
            if "sedov" in command:
                with self.open("split/solution.h5") as file:
                    self.assertEqual(file.attrs["ranks"], 3)
                    self.assertGreater(file.attrs["limited_steps"], 0)

    def test_a_band_may_end_at_any_place_within_the_lanes(self):
        """The bands of these meshes leave from none to seven cells beyond their last whole run of eight lanes."""
        for columns in range(9, 17):
            command = (f"study --problem brownian --draws 3 --meshes {columns},{2 * columns} --order 1 --flux ldcu "
                       "--t-end 0.01 --samples 1 --structure-functions --overwrite")
            with self.subTest(columns=columns):
                self.cesaro(f"{command} --out serial")
                self.cesaro(f"{command} --out split", launcher=ranks(2))
                self.assert_same_results("serial", "split")

    def test_three_dimensions_are_split_in_y_and_z(self):
        commands = ["run --problem sedov-3d --cells 7x16x11 --t-end 0.002",
                    "run --problem kh-3d --cells 5x16x11 --t-end 0.05 --viscosity 0.01 --sutherland 0.4 --noise 0.1 "
                    "--gravity 0,-1,0 --boundary inflow,free,no-slip,wall,periodic,periodic",
                    "study --problem taylor-green --cells 6x13x9 --t-end 0.1 --flux ldcu --orders 1,3 --samples 2 "
                    "--viscosity 0.01 --window 1,4,1,6,2,5 --structure-functions",
                    "study --problem kh-3d --draws 7 --cells 5x6x4 --flux ldcu --t-end 0.05 --samples 2"]
        for command in commands:
            self.cesaro(f"{command} --out serial --overwrite")
            for count in (4, 6):  # as 2 × 2 and 3 × 2
                with self.subTest(command=command, ranks=count):
                    self.cesaro(f"{command} --out split --overwrite", launcher=ranks(count))
                    self.assert_same_results("serial", "split")

    def test_the_hybrid_the_isentropic_gas_and_imports_do_not_depend_on_ranks(self):
        self.cesaro("run --problem collision --cells 10x24 --t-end 0.02 --snapshots 2 --out coarse")
        self.cesaro("run --problem collision --cells 20x48 --t-end 0.02 --snapshots 2 --out fine")
        for command in ["run --problem config3 --cells 37x45 --t-end 0.1 --hybrid --order 7",
                        "run --problem sedov-3d --cells 19x21x22 --t-end 0.001 --hybrid",
                        "study --problem shock-fan --cells 9x40 --t-end 0.02 --flux ldcu --orders 2,5 --hybrid",
                        "import --family f coarse fine"]:
            with self.subTest(command):
                self.cesaro(f"{command} --out serial --overwrite")
                self.cesaro(f"{command} --out split --overwrite", launcher=ranks(4))
                self.assert_same_results("serial", "split")

    def start_three(self, command, checkpoint):
        """Returns the launcher, and the process number of its last rank."""
        launcher = self.start(f"{command} --out split --checkpoint-seconds 0", launcher=ranks(3))
        self.wait_for(checkpoint, launcher)
        tasks = Path(f"/proc/{launcher.pid}/task")
        return launcher, max(int(pid) for path in tasks.glob("*/children") for pid in path.read_text().split())

    def test_a_signal_to_one_rank_stops_all_and_other_ranks_resume(self):
        self.cesaro(f"{STUDY} --out serial")
        launcher, last_rank = self.start_three(STUDY, "split/ldcu/checkpoint.h5")
        os.kill(last_rank, signal.SIGTERM)
        self.assertEqual(len(messages(launcher.communicate(timeout=60)[1])), 1)
        self.assertEqual(launcher.returncode, 1)
        self.assertIn("Resuming", self.cesaro(f"{STUDY} --out split --resume", launcher=ranks(2))[1])
        self.assert_same_results("serial", "split")

    def test_errors_end_all_ranks_with_one_message(self):
        pressure = self.write_initial(shape=(17, 7))["pressure"]
        pressure[16, 2] = -1
        self.write_initial(shape=(17, 7), pressure=pressure)
        (self.folder / "blocked/.cesaro-draft-solution.h5/inner").mkdir(parents=True)
        for command, status, cause in [("run --problem kh --cells 20 --order 9", 2, "too many ranks"),
                                       ("study --problem sod", 2, "too many ranks"),
                                       ("run --problem kh --order 4", 2, "unknown order"),
                                       ("run --initial in.h5 --boundary wall --t-end 1", 2, "(i = 2, j = 16)"),
                                       ("run --problem sedov --cells 20 --no-guards", 1, "guards are off"),
                                       ("run --problem kh --cells 20 --t-end 0 --out blocked", 1, "cannot write")]:
            with self.subTest(command):
                lines = messages(self.cesaro(command, status, launcher=ranks(3))[1])
                self.assertEqual(len(lines), 1)
                self.assertIn(cause, lines[0])

    def test_a_draw_that_fails_on_one_rank_leaves_the_other_families_to_run(self):
        command = ("study --problem sedov --cells 16 --order 1 --draws 2 --noise 0.01 --flux vfv,ldcu "
                   "--min-step-ratio 0.5 --samples 1 --threads 1 --out o")
        self.cesaro(command, status=1, launcher=ranks(2))
        self.assertEqual([row["flux"] for row in self.table("o/criteria.csv")], ["ldcu"])

    def test_an_error_that_only_one_rank_knows_of_does_not_hang(self):
        good = [*ranks(1), os.environ["CESARO_BIN"] + "/cesaro", *"run --problem kh --cells 20 : -n 1".split()]
        lines = messages(self.cesaro("run --problem kh --cells 0", 2, launcher=good)[1])
        self.assertEqual(lines, ["cesaro: on rank 1: --cells must be at least 1, not 0"])

    def test_a_hosts_exception_on_one_rank_reaches_all(self):
        output, _ = self.cesaro("", program="one_rank_throws", launcher=ranks(3))
        self.assertEqual(output.count("no inflow data"), 3)

    def test_a_host_passes_its_own_communicator(self):
        serial, _ = self.cesaro("", program="example_mpi", launcher=ranks(1))
        self.assertRegex(serial, r"mass 1\.5")
        self.assertEqual(self.cesaro("", program="example_mpi", launcher=ranks(3))[0], serial)


if __name__ == "__main__":
    unittest.main()
