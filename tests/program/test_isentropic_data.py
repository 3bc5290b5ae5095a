"""Isentropic data in files: those that rounding has moved off their isentrope, and those without an energy."""

import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from launching import needs_mpi, ranks
from support import ProgramTest

RUN = "run --boundary periodic --t-end 0 --order 1 --quiet --overwrite --out o --initial"
IMPORT = "import --family f --quiet --overwrite --out o"
SHAPES = [(31,), (7, 9), (5, 7, 9)]


def gas(shape, mach, constant=1.0, gamma=1.4, scale=1.0, seed=0):
    """Conserved variables on an isentrope, at about this Mach number along each axis."""
    density = scale * np.random.default_rng(seed).uniform(0.9, 1.1, shape)
    speed = mach * np.sqrt(gamma * constant * scale**(gamma - 1))
    momenta = {f"momentum_{axis}": speed * density for axis in "xyz"[:len(shape)]}
    energy = constant * density**gamma / (gamma - 1) + len(shape) * density * speed**2 / 2
    return {"density": density, **momenta, "energy": energy}


def single(data):
    return {name: values.astype("f4") for name, values in data.items()}


class IsentropicData(ProgramTest):
    def save(self, name, data, **attributes):
        (self.folder / name).parent.mkdir(exist_ok=True)
        with self.open(name, "w") as file:
            file.update(data)
            file.attrs.update(attributes)

    def constants(self, name="o/solution.h5", group="/", gamma=1.4):
        with self.open(name) as file:
            data = {key: item[()] for key, item in file[group].items()}
        kinetic = sum(data[key]**2 for key in data if key.startswith("momentum")) / data["density"] / 2
        return (gamma - 1) * (data["energy"] - kinetic) / data["density"]**gamma

    def test_single_precision_at_a_high_mach_number(self):
        for shape, constant, scale in zip(SHAPES, [1, 8e4, 0.3], [1, 1.2, 1e-6]):
            with self.subTest(shape):
                for time in (0, 1):
                    self.save(f"a/{time}.h5", single(gas(shape, 25, constant, scale=scale, seed=time)), time=time)
                self.cesaro(f"{RUN} a/0.h5 --isentropic")
                assert_allclose(self.constants(), constant, rtol=2e-4)
                self.cesaro(f"{IMPORT} --isentropic a")
                self.save("a/1.h5", single(gas(shape, 25, 1.02 * constant, scale=scale)), time=1)
                self.refused(f"{IMPORT} --isentropic a", "the members are not isentropic")

    def test_an_energy_that_was_computed_in_single_precision(self):
        data = single(gas((9, 11, 13), 30))
        squares = sum(data[f"momentum_{axis}"]**2 for axis in "xyz")
        data["energy"] = data["density"]**np.float32(1.4) / np.float32(0.4) + squares / data["density"] / 2
        self.assertEqual(data["energy"].dtype, "f4")
        self.save("in.h5", data)
        self.cesaro(f"{RUN} in.h5 --isentropic")
        assert_allclose(self.constants(), 1, rtol=2e-4)

    def test_what_rounding_cannot_explain_is_refused(self):
        heated = gas((31,), 25)
        heated["energy"][3] += 0.005
        rounded_but_double = {name: values.astype(float) for name, values in single(gas((31,), 25)).items()}
        for data in [single(heated), rounded_but_double]:
            self.save("in.h5", data)
            self.refused(f"{RUN} in.h5 --isentropic", "not isentropic")
            self.refused(f"{IMPORT} in.h5 --isentropic", "not isentropic")
            self.refused(f"{RUN} in.h5 --isentropic-constant 1", "'energy' contradicts --isentropic-constant 1")

    def test_a_constant_that_is_lost_in_rounding_must_be_given(self):
        self.save("in.h5", single(gas((31,), 3000)))
        self.refused(f"{RUN} in.h5 --isentropic", "Give it as --isentropic-constant")
        self.cesaro(f"{RUN} in.h5 --isentropic-constant 1")
        assert_allclose(self.constants(), 1, rtol=1e-7)

    def test_data_without_an_energy(self):
        for shape in SHAPES:
            data = gas(shape, 0.5, constant=3, gamma=2)
            del data["energy"]
            velocities = {short: data[f"momentum_{axis}"] / data["density"]
                          for short, axis in zip("uvw", "xyz"[:len(shape)])}
            for stored in [data, {"rho": data["density"], **velocities}]:
                with self.subTest(list(stored)):
                    self.save("in.h5", stored, time=1)
                    self.refused(f"{IMPORT} in.h5 --isentropic", "--isentropic-constant gives the K")
                    self.cesaro(f"{IMPORT} in.h5 --isentropic-constant 3 --gamma 2")
                    assert_allclose(self.constants("o/f/study.h5", "cesaro_1", gamma=2), 3, rtol=1e-13)
                    self.cesaro(f"{RUN} in.h5 --isentropic-constant 3 --gamma 2")
                    assert_allclose(self.constants(gamma=2), 3, rtol=1e-13)
                    with self.open("o/solution.h5") as file:
                        self.assertIn("isentropic", file.attrs)
                        assert_allclose(file["momentum_x"], data["momentum_x"], rtol=1e-15)
        resume = RUN.replace("overwrite", "resume")
        self.refused(f"{resume} in.h5 --isentropic-constant 4 --gamma 2", "isentropic_constant is '3' there")
        self.refused(f"{RUN} in.h5 --isentropic-constant 0", "must be finite and positive")

    def test_a_pressure_beside_momenta_is_checked_against_the_constant(self):
        data = gas((7,), 0.5)
        del data["energy"]
        self.save("in.h5", {**data, "pressure": data["density"]**1.4})
        self.assertEqual(self.cesaro(f"{RUN} in.h5 --isentropic-constant 1")[1], "")
        self.assertIn("'pressure' is passed over, but disagrees",
                      self.cesaro(f"{RUN} in.h5 --isentropic-constant 2")[1])

    @needs_mpi
    def test_ranks_find_the_same_constant(self):
        self.save("in.h5", single(gas((11, 9), 25)))
        self.cesaro(f"{RUN} in.h5 --isentropic")
        alone = self.constants()
        self.cesaro(f"{RUN} in.h5 --isentropic", launcher=ranks(2))
        assert_array_equal(self.constants(), alone)


if __name__ == "__main__":
    unittest.main()
