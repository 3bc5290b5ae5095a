"""The fields that people look at, a user's own arrays, and the legends of a report."""

import unittest
from unittest import mock

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from package_support import PackageTest, cesaro, new_axes
from cesaro._report import write_report


class DerivedFields(PackageTest):
    def test_they_have_their_values_on_unequal_cells_that_are_not_periodic(self):
        x, y = np.meshgrid((np.arange(7) + 0.5) * 2 / 7, (np.arange(5) + 0.5) / 5)
        density = 1 + x * x + 3 * y
        cesaro.write_initial(self.folder / "in.h5", density=density, velocity_x=y * y, velocity_y=5 * x, pressure=2,
                             domain=(0, 2, 0, 1), gamma=2)
        run = self.made("run --initial in.h5 --boundary free --t-end 0")
        expected = {"vorticity": 5 - 2 * y, "schlieren": np.hypot(2 * x, 3), "temperature": 2 / density,
                    "mach": np.hypot(y * y, 5 * x) / np.sqrt(4 / density)}
        for name, values in expected.items():
            np.testing.assert_allclose(run[name], values, rtol=1e-12, err_msg=name)
            np.testing.assert_array_equal(cesaro.plot.field(run, name, ax=new_axes()).images[0].get_array(), run[name])

    def test_a_slice_in_three_dimensions_is_that_of_the_whole(self):
        for octant, length in [(0, 2 * np.pi), (1, np.pi)]:
            run = self.made(f"run --problem taylor-green --set octant={octant} --cells 40x36x32 --t-end 0 --overwrite")
            z, y, x = np.meshgrid(run.z, run.y, run.x, indexing="ij")
            curl = [np.cos(x) * np.sin(y) * np.sin(z), np.sin(x) * np.cos(y) * np.sin(z),
                    2 * np.sin(x) * np.sin(y) * np.cos(z)]
            np.testing.assert_allclose(run["vorticity"], np.linalg.norm(curl, axis=0), atol=0.015)
            for place, layer in [({"z": 0}, np.s_[0]), ({"y": length}, np.s_[:, -1]),
                                 ({"x": run.x[7]}, np.s_[:, :, 7])]:
                for name in ["vorticity", run["vorticity"]]:
                    image = cesaro.plot.field(run, name, slice=place, ax=new_axes()).images[0]
                    np.testing.assert_allclose(image.get_array(), run["vorticity"][layer], atol=1e-13)

    def test_a_users_array_is_drawn_with_its_label_and_must_fit(self):
        run = self.made("run --problem kh --cells 6x4 --t-end 0")
        axes = cesaro.plot.field(run, run["density"] > 1.5, label="heavy", ax=new_axes())
        self.assertEqual((axes.images[0].get_clim(), axes.figure.axes[1].get_ylabel()), ((0, 1), "heavy"))
        with self.assertRaisesRegex(cesaro.InputError, r"\(4, 6\)"):
            cesaro.plot.field(run, run["density"].T, ax=new_axes())

    def test_no_legend_of_a_report_lies_on_a_panel(self):
        common = "study --problem brownian --t-end 0.01 --flux ldcu --samples 2 --structure-functions --resume"
        self.made(f"{common} --cells 8 --viscosities 0.1,0.01,0.001 --family viscous")
        self.made(f"{common} --meshes 8,16,32 --draws 2 --order 1 --family draws")
        legends_seen = []

        def check(figure, *_, **__):
            renderer = FigureCanvasAgg(figure).get_renderer()
            figure.draw(renderer)
            for legend in [*figure.legends, *filter(None, (axes.get_legend() for axes in figure.axes))]:
                legends_seen.append(legend)
                box = legend.get_window_extent(renderer)
                self.assertFalse(any(box.overlaps(axes.bbox) for axes in figure.axes if axes.get_visible()))

        with mock.patch.object(Figure, "savefig", check):
            write_report(self.folder / "o")
        self.assertGreater(len(legends_seen), 10)


if __name__ == "__main__":
    unittest.main()
