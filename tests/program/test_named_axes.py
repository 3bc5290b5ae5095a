"""Python orders arrays by the names of their axes, as the program does with a file."""

import itertools
import unittest

import netCDF4
import numpy as np
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

from package_support import PackageTest, cesaro, new_axes
from support import BIN
from test_foreign_files import arrays, flow
from test_foreign_files_3d import BACKWARDS, box


class NamedAxes(PackageTest):
    def assert_written(self, given, expected, **options):
        cesaro.write_initial(self.folder / "in.h5", **given, **options)
        with self.open("in.h5") as file:
            for name in expected:
                values = expected[name].broadcast_like(expected).transpose(..., *sorted(expected.dims, reverse=True))
                assert_array_equal(file[name], values, err_msg=name)

    def assert_refused(self, given, cause, **options):
        with self.assertRaisesRegex(cesaro.InputError, cause):
            cesaro.write_initial(self.folder / "in.h5", **given, **options)

    def test_every_order_and_direction(self):
        line = flow(7, 1).isel(y=0, drop=True).drop_vars("velocity_y")
        for data in [line, flow(7, 5), flow(5, 5), flow(1, 3), box(5, 3, 2), box(3, 3, 3)]:
            for order in itertools.permutations(data.dims):
                turned = data.transpose(*order)
                with self.subTest(sizes=turned.density.sizes):
                    for other in [turned, turned.isel({order[0]: BACKWARDS}), turned.drop_vars(order),
                                  turned.expand_dims(time=[0.5]), data.assign(pressure=turned.pressure),
                                  {name: turned[name].variable for name in data}]:
                        self.assert_written(other, data)
                    self.assert_written(arrays(turned), data, axes="".join(order))

    def test_python_and_the_program_know_the_same_names(self):
        data = flow(5, 5).transpose()
        tagged = data.assign_coords(x=data.x.assign_attrs(axis="X")).rename(x="east", y="north")
        names = [("nx", "ny"), ("xc", "yc"), ("Lon", "Lat"), ("longitude", "j"), ("i", "latitude"),
                 ("x_centre", "grid_y"), ("X", "z"), ("z", "Y"), ("row", "column"), ("xi", "eta")]
        for other in [*(data.rename(x=x, y=y) for x, y in names), tagged, data.swap_dims(x="i", y="j")]:
            with self.subTest(other.density.dims):
                other.to_netcdf(self.folder / "in.nc")
                from_file = self.made("run --initial in.nc --boundary free --t-end 0 --overwrite")["density"]
                cesaro.write_initial(self.folder / "in.h5", **other)
                with self.open("in.h5") as file:
                    assert_array_equal(file["density"], from_file)

    def test_profiles_are_constant_along_the_axes_that_they_lack(self):
        for data in [flow(5, 5), box(4, 4, 3)]:
            layered = data.assign(density=1 + data.y, velocity_x=data.x, velocity_y=0.0)
            self.assert_written(layered.transpose().isel(y=BACKWARDS), layered)

    def test_the_arrays_of_other_libraries(self):
        data = flow(5, 5)
        turned = data.transpose().isel(y=BACKWARDS)
        self.assert_written({name: turned[name].to_pandas() for name in data}, data)
        turned.to_netcdf(self.folder / "in.nc")
        with netCDF4.Dataset(self.folder / "in.nc") as file:
            self.assert_written({name: file[name] for name in data}, data)
        with self.open("in.nc") as file:
            self.assert_written({name: file[name] for name in data}, data)
        data.to_netcdf(self.folder / "in.nc")
        with self.open("in.nc") as file, self.open("without_scales.h5", "w") as copy:
            for name in data:
                file.copy(name, copy)
            self.assert_written(copy, data)

    def test_arrays_without_names_are_read_as_before(self):
        data = flow(5, 5)
        cesaro.write_initial(self.folder / "plain.h5", **arrays(data))
        for same in [data, data.rename(x="j", y="i"), {**data, "pressure": data.pressure.values},
                     {name: xr.DataArray(values) for name, values in arrays(data).items()}]:
            cesaro.write_initial(self.folder / "in.h5", **same)
            # A run is resumed only from a file with the same bytes.
            self.assertEqual((self.folder / "in.h5").read_bytes(), (self.folder / "plain.h5").read_bytes())

    def test_a_plain_array_beside_transposed_ones(self):
        data = flow(7, 5)
        for pressure in [data.pressure.values, data.pressure.values.T]:
            self.assert_written({**data.transpose(), "pressure": pressure}, data)
        data = flow(5, 5)
        mixed = {**data.transpose(), "pressure": data.pressure.values}
        self.assert_refused(mixed, "pressure does not name its own")
        self.assert_written(mixed, data, axes="yx")

    def test_what_cannot_be_known_is_refused(self):
        data = flow(5, 5)
        staggered = data.velocity_x.assign_coords(x=data.x - 0.1).rename(x="x_face")
        for given, cause in [(data.expand_dims(time=2), "2 times"), (data.assign_coords(x=data.x**2), "'x' .* uneven"),
                             ({**data, "velocity_x": staggered}, "'x_face' of velocity_x has other points"),
                             ({"density": 1 + data.x, "velocity_x": data.y, "pressure": 1}, "xarray.broadcast"),
                             ({**data, "pressure": xr.DataArray(np.ones(5), dims="k")}, "pressure has the shape"),
                             (box(3, 3, 3).transpose("x", "y", "z").rename(y="j", z="k"), "does not settle")]:
            with self.subTest(cause):
                self.assert_refused(given, cause)
        for axes in ["x", "xx", "xz", "xyz", 1]:
            self.assert_refused(arrays(data), "such as 'xy'", axes=axes)

    def test_a_run_and_a_drawing(self):
        data = flow(5, 5)
        for initial in [data.transpose(), {**arrays(data.transpose()), "axes": ("x", "y")}]:
            run = cesaro.run(initial=initial, boundary="free", t_end=0, out=self.folder / "o", overwrite=True,
                             quiet=True, program=BIN / "cesaro")
            assert_allclose(run["velocity_x"], data.velocity_x, rtol=1e-14)
        axes = cesaro.plot.field(run, data.pressure.T, ax=new_axes())
        assert_array_equal(axes.images[0].get_array(), data.pressure)


if __name__ == "__main__":
    unittest.main()
