"""A result holds all that made it, and a resume with any setting changed, added or removed is refused by name."""

import itertools
import shlex
import shutil
import signal
import unittest

from support import BIN, ProgramTest

# For each attribute, flags that give it different values. An empty one leaves it out, or at its default.
COMMON = {
    "gamma": ["", "--gamma 1.5"],
    "boundary": ["", "--boundary wall"],
    "reference": ["", "--reference 2,1", "--reference 2,3"],
    "parameters": ["", "--set mach=2", "--set mach=4"],
    "noise": ["", "--noise 0.01", "--noise 0.02"],
    "seed": ["--noise 0.01", "--noise 0.01 --seed 2"],
    "viscosity": ["", "--viscosity 0.01", "--viscosity 0.02"],
    "prandtl": ["--viscosity 0.01", "--viscosity 0.01 --prandtl 1"],
    "sutherland": ["--viscosity 0.01", "--viscosity 0.01 --sutherland 0.4", "--viscosity 0.01 --sutherland 0.5"],
    "gravity": ["", "--gravity 1", "--gravity 2"],
    "variables": ["", "--variables primitive", "--variables conserved"],
    "integrator": ["", "--integrator rk4"],
    "cfl": ["", "--cfl 0.3"],
    "dt": ["", "--dt 0.01", "--dt 0.02"],
    "max_dt": ["", "--max-dt 0.1", "--max-dt 0.2"],
    "guards": ["", "--no-guards"],
    "samples": ["", "--samples 2", "--samples 3"],
    "nx": ["--cells 9", "--cells 10"],
}
OF_RUN = {"order": ["--order 1", "--order 2"], "snapshots": ["", "--snapshots 1"], "flux": ["", "--flux hll"]}
OF_STUDY = {
    "orders": ["--orders 1", "--orders 1,2"],
    "windows": ["", "--window 0,3", "--window 0,4"],
    "consistency": ["", "--consistency"],
    "structure_functions": ["", "--structure-functions"],
    "viscosities": ["", "--viscosities 0.1", "--viscosities 0.1,0.2"],
    "draws": ["--noise 0.01", "--noise 0.01 --draws 1", "--noise 0.01 --draws 2"],
    "meshes": ["--cells 8", "--meshes 8", "--meshes 8,16"],
    "repeat_noise": ["--repeats 1", "--repeats 1 --noise 0.1"],
}
# These follow from the others, or have tests of their own.
ELSEWHERE = {"problem", "t_end", "domain", "family", "average_over", "schemes", "scheme_signature", "scheme_layout"}


def command_of(job, flags):
    defaults = {"--cells": "--cells 8", "--order": "--order 2", "--flux": "--flux ldcu"}
    given = flags.replace("--meshes", "--cells")
    rest = " ".join(default for flag, default in defaults.items() if flag not in given)
    return f"{job} --problem shu-osher --t-end 0.1 {rest} {flags} --threads 1 --out o"


class Settings(ProgramTest):
    def check_each(self, job, settings, result):
        stored = set()
        for name, variants in settings.items():
            for first, second in itertools.permutations(variants, 2):
                with self.subTest(job=job, first=first, second=second):
                    self.cesaro(f"{command_of(job, first)} --overwrite")
                    self.refused(f"{command_of(job, second)} --resume", f" {name} is '")
                    self.assertIn("already", self.cesaro(f"{command_of(job, first)} --resume")[1])
                    with self.open(result) as file:
                        stored.update(line[2:] for line in file.attrs["setting_scopes"].splitlines())
        self.assertEqual(stored - ELSEWHERE - {"flux"} - set(settings), set(), "a setting has no case here")

    def test_each_of_a_run(self):
        self.check_each("run", {**COMMON, **OF_RUN}, "o/solution.h5")

    def test_each_of_a_study(self):
        self.check_each("study", {**COMMON, **OF_STUDY}, "o/ldcu/study.h5")

    def test_a_checkpoint_is_compared_as_a_result_is(self):
        for job, checkpoint in (("run", "o/checkpoint.h5"), ("study", "o/ldcu/checkpoint.h5")):
            shutil.rmtree(self.folder / "o", ignore_errors=True)
            command = command_of(job, "--max-dt 1e-9")
            process = self.start(f"{command} --checkpoint-seconds 0")
            self.wait_for(checkpoint, process)
            process.send_signal(signal.SIGTERM)
            process.communicate()
            self.refused(f"{command_of(job, '')} --resume", "max_dt is '1e-09' there, and 'unset' now")
            self.refused(f"{command} --viscosity 1 --resume", "viscosity is 'unset' there, and '1' now")

    def test_another_family_must_be_of_the_same_flow_and_no_more(self):
        self.cesaro(command_of("study", "--gravity 1 --max-dt 1"))
        self.refused(command_of("study", "--family other --resume"), "gravity is '1' there, and 'unset' now")
        self.cesaro(command_of("study", "--gravity 1 --viscosity 0.1 --cfl 0.2 --family other --resume"))

    def test_a_result_names_what_made_it(self):
        version = self.cesaro("--version")[0].split()[-1]
        for command, results in [("run --problem sod --cells 4 --snapshots 1", ["solution", "snapshot_0000"]),
                                 ("study --problem sod --cells 4 --order 1 --family it's --repeats 1",
                                  ["it's/study", "it's/repeat_0001"])]:
            self.cesaro(f"{command} --overwrite")
            for name in results:
                with self.open(f"results/{name}.h5") as file:
                    program, *arguments = shlex.split(file.attrs["command"])
                    self.assertTrue(program.startswith(str(BIN / "cesaro")))
                    self.assertEqual((arguments, file.attrs["version"]), ([*command.split(), "--overwrite"], version))
                    self.assertIn(file.attrs["lanes"], (1, 2, 4, 8))

    def test_a_family_holds_its_members_physics_and_not_its_problems(self):
        self.cesaro("study --problem viscous-shock-tube --cells 4 --t-end 0 --flux ldcu --viscosities 0.1,0.2 "
                    "--prandtl 1.5 --sutherland 0.4")
        with self.open("results/ldcu/study.h5") as file:
            self.assertEqual((file.attrs["prandtl"], file.attrs["sutherland"]), (1.5, 0.4))
            self.assertNotIn("viscosity", file.attrs)
            self.assertAlmostEqual(file["viscosity_1"].attrs["sutherland_temperature"], 1 / 1.4)
        self.cesaro("run --problem sod --cells 4 --t-end 0 --viscosity 1 --sutherland 0.4 --overwrite")
        with self.open("results/solution.h5") as file:
            self.assertAlmostEqual(file.attrs["sutherland_temperature"], 1.1 / 1.125)


if __name__ == "__main__":
    unittest.main()
