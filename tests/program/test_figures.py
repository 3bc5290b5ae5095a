"""The functions of cesaro.plot draw the right data on the user's axes."""

import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from package_support import LABELS, NAMES, PackageTest, cesaro, new_axes, shown
from support import DATA


def pixels(axes):
    """Inside the frame, without the ticks' numbers."""
    axes.set_axis_off()
    axes.figure.canvas.draw()
    return np.array(axes.figure.canvas.buffer_rgba(), dtype=int)


class Figures(PackageTest):
    def run_of(self, out, **data):
        cesaro.write_initial(self.folder / "in.h5", **data)
        return self.made("run --initial in.h5 --boundary free --t-end 0", out)

    def test_a_field_lies_at_its_coordinates(self):
        density = np.ones((4, 6))
        density[0, 4] = 2
        run = self.run_of("o", density=density, velocity_x=0, velocity_y=0, pressure=1, domain=(10, 16, -4, 0))
        axes = new_axes()
        self.assertIs(cesaro.plot.field(run, ax=axes, cmap="gray"), axes)
        picture = pixels(axes)
        for x in run.x:
            for y in run.y:
                column, height = axes.transData.transform((x, y)).astype(int)
                self.assertEqual(picture[-1 - height, column, 0], 255 if (x, y) == (14.5, -3.5) else 0, (x, y))

    def test_pictures_do_not_depend_on_the_units(self):
        for shape in [(12,), (3, 4)]:
            ramp = np.arange(1.0, 13).reshape(shape)
            runs = []
            for density, speed, length in [(1, 1, 1), (1e-24, 1e6, 3e18), (1e12, 1e-18, 1e-9)]:
                velocities = {"velocity_x": speed * ramp, **({"velocity_y": 0} if len(shape) == 2 else {})}
                runs.append(self.run_of(f"o{len(shape)}{len(runs)}", density=density * ramp, **velocities,
                                        pressure=density * speed**2 * (ramp + 50), domain=(0, length) * len(shape)))
            for name in ("density", "velocity_x", "pressure"):
                unit, *others = [pixels(cesaro.plot.field(run, name, ax=new_axes(), colorbar=False)) for run in runs]
                self.assertGreater(len(np.unique(unit)), 12)
                for other in others:
                    self.assertLess(np.abs(other - unit).mean(), 0.1, (shape, name))

    def test_rounding_noise_is_drawn_flat_in_any_units(self):
        noise = 1e-16 * np.arange(6).reshape(2, 3)
        for speed in (1, 1e9):
            run = self.run_of(f"o{speed}", density=1 + noise, velocity_x=speed * noise, velocity_y=0, pressure=speed**2)
            for name in ("density", "velocity_x", "velocity_y"):
                [image] = cesaro.plot.field(run, name, ax=new_axes()).images
                assert_allclose(image.norm(run[name]), 0.5, atol=1e-6)

    def test_the_history_of_a_run(self):
        run = self.made("run --problem vortex --cells 12 --t-end 0.5 --samples 4 --viscosity 0.01")
        rows = self.table("o/history.csv")
        for quantity, column in [(None, "kinetic_energy"), ("dissipation", "dissipation")]:
            [line] = cesaro.plot.history(run, quantity, ax=new_axes()).lines
            assert_array_equal(line.get_xydata(), [[float(row["time"]), float(row[column])] for row in rows])
        # The mass changes only by rounding, which must not fill the picture.
        bottom, top = cesaro.plot.history(run, "mass", ax=new_axes()).get_ylim()
        self.assertGreater(top - bottom, 0.01 * top)
        with self.assertRaisesRegex(cesaro.InputError, "no column 'bregman', but time, mass"):
            cesaro.plot.history(run, "bregman", ax=new_axes())
        with self.assertRaisesRegex(cesaro.InputError, "has no history.csv"):
            cesaro.plot.history(cesaro.open(DATA / "release_1/run"), ax=new_axes())

    def test_the_curves_of_a_study_hold_its_numbers_under_its_names(self):
        study = self.make_users_study()
        first = study.families[NAMES[0]]

        history = cesaro.plot.history(study, "mean_energy", ax=new_axes())
        self.assertEqual(shown(history.get_legend().texts), NAMES)
        self.assertIn("energy of the mean", history.get_ylabel())
        self.assertEqual(len({(line.get_color(), line.get_linestyle()) for line in history.lines}), len(NAMES))
        assert_array_equal(history.lines[0].get_ydata(), first.history["mean_energy"])

        convergence = cesaro.plot.convergence(study, ax=new_axes())
        law, points = convergence.lines[:2]
        [fit] = study.tables["fits"].where(flux=first.name).rows()
        assert_allclose(law.get_ydata(), [fit["constant"], fit["constant"] * 2**-fit["rate"]])
        assert_array_equal(points.get_ydata(), study.tables["convergence"].where(flux=first.name)["error"])

        consistency = cesaro.plot.consistency(study, "momentum", ax=new_axes())
        self.assertEqual(shown(consistency.get_xticklabels())[:4], [*LABELS, "order_1"])
        for line, name in zip(consistency.lines, NAMES):
            assert_array_equal(line.get_ydata(), study.tables["consistency"].where(flux=name)["momentum"])

        pdfs = cesaro.plot.pdfs(first, ax=new_axes(), counts=[2])
        assert_allclose(pdfs.patches[0].get_data().values, first.windows[1].pdf[:2].mean(axis=0))
        [frame] = cesaro.plot.windows(study, ax=new_axes()).patches
        assert_array_equal(frame.get_xy()[[0, 2]], [[0, 0], [1, 0.5]])

        # The names and labels are not valid as formulas, so this fails if they are taken for such.
        for axes in (history, convergence, consistency):
            axes.figure.canvas.draw()
        with self.assertRaisesRegex(cesaro.InputError, "no window 2"):
            cesaro.plot.pdfs(first, 2, ax=new_axes())
        with self.assertRaisesRegex(cesaro.InputError, "no convergence"):
            cesaro.plot.convergence(study.families[NAMES[-1]], ax=new_axes())

    def test_errors_that_differ_by_rounding_get_a_readable_axis(self):
        self.made("study --problem sod --cells 8 --flux ldcu --orders 1,2,3 --samples 1")
        with self.open("o/ldcu/study.h5", "r+") as file:
            file["cesaro_errors"][:] = [1e-10, 1e-10 + 1e-25]
        bottom, top = cesaro.plot.convergence(cesaro.open(self.folder / "o"), ax=new_axes()).get_ylim()
        self.assertGreater(top / bottom, 2)


if __name__ == "__main__":
    unittest.main()
