"""cesaro.energy_spectrum keeps the energy, and puts a mode at its wavenumber."""

import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from package_support import PackageTest, cesaro, new_axes, shown

# Cells and sides along x, y and z. An even count has a mode at the grid's limit, and an odd one has none.
GRIDS = [((15, 9), (3.0, 2.0)), ((8, 13), (0.5, 0.7)), ((9, 7, 11), (2.0, 1.5, 5.0)), ((6, 5, 4), (1e-3, 2e-3, 1e-3))]


class Spectra(PackageTest):
    def run_with(self, cells, sides, velocity, density=1.0):
        """`velocity` has a component for each axis."""
        problem = "density-wave" if len(cells) == 2 else "density-wave-3d"
        self.made(f"run --problem {problem} --cells {'x'.join(map(str, cells))} --t-end 0 --overwrite")
        with self.open("o/solution.h5", "r+") as file:
            file.attrs["domain"] = [bound for side in sides for bound in (-side / 4, 3 * side / 4)]
            file["density"][...] = density
            for axis, component in zip("xyz", velocity):
                file[f"momentum_{axis}"][...] = density * component
        return cesaro.open(self.folder / "o")

    def test_parsevals_identity(self):
        random = np.random.default_rng(1)
        for cells, sides in GRIDS:
            velocity = random.normal(0.3, 1, (len(cells), *cells[::-1]))
            density = random.uniform(1, 5, cells[::-1])
            run = self.run_with(cells, sides, velocity, density)
            for is_weighted, weight in [(False, 1), (True, density)]:
                k, spectrum = cesaro.energy_spectrum(run, density_weighted=is_weighted)
                assert_allclose(np.diff(k), 2 * np.pi / max(sides))
                assert_allclose(spectrum.sum() * k[1], np.mean(0.5 * weight * np.sum(velocity**2, axis=0)), rtol=1e-12)

    def test_a_single_mode_and_a_mean_flow(self):
        for (cells, sides), periods in zip(GRIDS, [(2, -3), (0, 5), (-1, 3, 4), (2, 1, 0)]):
            shares = np.meshgrid(*(np.arange(count) / count for count in cells[::-1]), indexing="ij")[::-1]
            wave = 3 * np.sin(2 * np.pi * sum(count * share for count, share in zip(periods, shares)) + 0.4)
            velocity = [0.5, *[0] * (len(cells) - 2), wave]
            k, spectrum = cesaro.energy_spectrum(self.run_with(cells, sides, velocity))
            wavenumber = 2 * np.pi * np.linalg.norm(np.divide(periods, sides))
            expected = np.zeros(len(k))
            expected[[0, np.argmin(np.abs(k - wavenumber))]] = 0.5**2 / 2, 3**2 / 4
            assert_allclose(spectrum * k[1], expected, atol=1e-13, err_msg=str(cells))

    def test_the_taylor_green_vortex_is_drawn_as_one_point(self):
        run = self.made("run --problem taylor-green --cells 9x8x7 --t-end 0")
        [line] = cesaro.plot.spectra(run, ax=new_axes()).lines
        assert_allclose(line.get_xydata(), [[2, 1 / 8]])

    def test_a_family_shows_its_members_and_a_study_the_last_of_each(self):
        study = self.made("study --problem vortex --cells 12x8 --t-end 0.2 --flux ldcu,hll --orders 1,2 --samples 1")
        axes = cesaro.plot.spectra(study.families["hll"], ax=new_axes())
        self.assertEqual(shown(axes.get_legend().texts), ["order_1", "order_2"])
        axes = cesaro.plot.spectra(study, ax=new_axes())
        self.assertEqual(shown(axes.get_legend().texts), ["ldcu, order_2", "hll, order_2"])
        _, spectrum = cesaro.energy_spectrum(study.families["hll"].members["order_2"])
        assert_array_equal(axes.lines[1].get_ydata(), spectrum[1:5])

    def test_what_has_no_spectrum(self):
        with self.assertRaisesRegex(cesaro.InputError, "the velocity is uniform"):
            cesaro.plot.spectra(self.made("run --problem density-wave --cells 6 --t-end 0"), ax=new_axes())
        with self.assertRaisesRegex(cesaro.InputError, "too unequal"):
            cesaro.energy_spectrum(self.run_with((4, 4), (1, 1e-12), [0, 0]))
        study = self.made("study --draws 2 --cells 4 --t-end 0 --flux ldcu", "draws")
        with self.assertRaisesRegex(cesaro.InputError, "keeps no members"):
            cesaro.plot.spectra(study, ax=new_axes())
        with self.assertRaisesRegex(cesaro.InputError, "'variance' in .* has no velocity"):
            cesaro.energy_spectrum(study.families["ldcu"].variance)


if __name__ == "__main__":
    unittest.main()
