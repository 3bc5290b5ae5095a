"""Initial data as xarray, netCDF4 and h5py write them, and in the layout of MATLAB's files."""

# label: quick

import os
import unittest

import h5py
import netCDF4
import numpy as np
import xarray as xr

from support import VARIABLES, ProgramTest

START = "--boundary free --t-end 0 --quiet --out o --initial"
RUN = f"run --overwrite {START}"


def flow(nx=8, ny=6):
    """On the unit square. No two cells, and no two variables, are alike."""
    centres = {"x": (np.arange(nx) + 0.5) / nx, "y": (np.arange(ny) + 0.5) / ny}
    x, y = np.meshgrid(*centres.values())
    fields = {"density": 1 + x + 4 * y, "velocity_x": x / 3 - y, "velocity_y": x * y + y, "pressure": 2 + x * x + y}
    return xr.Dataset({name: (("y", "x"), values) for name, values in fields.items()}, centres)


def arrays(data):
    return {name: data[name].values for name in data}


def conserved(data, gamma=1.4):
    rho, u, v, p = (data[name] for name in ["density", "velocity_x", "velocity_y", "pressure"])
    return dict(zip(VARIABLES, [rho, rho * u, rho * v, p / (gamma - 1) + rho * (u * u + v * v) / 2]))


class ForeignFiles(ProgramTest):
    def save(self, data, **options):
        """A Dataset with xarray, and a dict with h5py."""
        if isinstance(data, xr.Dataset):
            data.to_netcdf(self.folder / "in.h5", **options)
        else:
            with self.open("in.h5", "w") as file:
                file.update(data)

    def save_as_matlab(self, data):
        """As `save -v7.3`: columns first, at least two axes, a class on each array, and a header of 512 bytes."""
        with h5py.File(self.folder / "in.h5", "w", userblock_size=512) as file:
            file["#refs#/density"] = np.zeros(2)
            for name, values in data.items():
                dataset = file.create_dataset(name, data=np.atleast_2d(values).T, compression="gzip")
                dataset.attrs["MATLAB_class"] = np.bytes_("double")
        with open(self.folder / "in.h5", "r+b") as file:
            file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")

    def assert_read(self, data, flags="", caution=None, tolerance=1e-14, gamma=1.4):
        _, errors = self.cesaro(f"{RUN} in.h5 {flags}")
        self.assertRegex(errors, f"^caution: .*{caution}.*\n$" if caution else "^$")
        with self.open("o/solution.h5") as file:
            for name, values in conserved(data, gamma).items():
                expected = values.broadcast_like(data.density).transpose("y", "x")
                np.testing.assert_allclose(file[name], expected, rtol=0, atol=tolerance, err_msg=name)
            return file.attrs["initial_data_fingerprint"]

    def assert_refused(self, cause):
        self.refused(f"{RUN} in.h5", cause)


class Numbers(ForeignFiles):
    def test_packed_numbers_are_unpacked(self):
        packing = {"dtype": "i2", "scale_factor": 1e-3, "add_offset": 3.0, "_FillValue": -32768}
        unsigned = {"dtype": "i2", "scale_factor": 1e-4, "_FillValue": -1, "_Unsigned": "true"}
        data = flow()
        data.density.encoding, data.pressure.encoding = unsigned, packing
        data.pressure.attrs["valid_range"] = [0.0, 9.0]
        self.save(data)
        self.assert_read(flow(), tolerance=2e-3)
        self.assert_read(xr.load_dataset(self.folder / "in.h5").astype(float), tolerance=1e-5)

    def test_a_missing_cell_is_named(self):
        for encoding in [{}, {"_FillValue": -999.0}, {"missing_value": -999.9, "_FillValue": None, "dtype": "f4"},
                         {"_FillValue": -1, "dtype": "i2", "scale_factor": 0.01, "add_offset": 9.0}]:
            data = flow()
            data.velocity_x[4, 2] = np.nan
            self.save(data.transpose(), encoding={"velocity_x": encoding})
            self.assert_refused("'velocity_x' is missing in cell (i = 2, j = 4)")

    def test_netcdf_masks_without_attributes_and_by_a_valid_range(self):
        for kind, value, attributes in [("f8", np.ma.masked, {}), ("f4", np.ma.masked, {}), ("i2", np.ma.masked, {}),
                                        ("f8", 99, {"valid_range": [-9, 9]}), ("f8", 99, {"valid_max": 9})]:
            self.save(flow().drop_vars("velocity_x"))
            with netCDF4.Dataset(self.folder / "in.h5", "a") as file:
                velocity = file.createVariable("velocity_x", kind, ("y", "x"))
                velocity.setncatts(attributes)
                velocity[:] = 1
                velocity[5, 7] = value
            self.assert_refused("'velocity_x' is missing in cell (i = 7, j = 5)")

    def test_the_fill_value_of_h5py_is_a_background(self):
        self.save(arrays(flow().drop_vars("pressure")))
        with self.open("in.h5", "a") as file:
            file.create_dataset("pressure", (6, 8), float, fillvalue=3)
        self.assert_read(flow().assign(pressure=3.0))


class Axes(ForeignFiles):
    def test_every_order_and_direction_gives_the_same_data(self):
        for data in [flow(), flow(6, 6)]:
            self.save(arrays(data))
            fingerprint = self.assert_read(data)
            backwards = slice(None, None, -1)
            aside = data.swap_dims(x="i", y="j")
            for other in [data.transpose(), data.isel(y=backwards), data.isel(x=backwards).transpose(),
                          data.assign(pressure=data.pressure.T), data.drop_vars(["x", "y"]).transpose(),
                          data.rename(x="lon", y="lat").transpose(), aside.isel(j=backwards).transpose(),
                          data.expand_dims(time=[0.5]), data.transpose().expand_dims("Time", axis=2)]:
                with self.subTest(other.pressure.dims):
                    self.save(other)
                    self.assertEqual(self.assert_read(data), fingerprint)

    def test_labels_and_plain_coordinates_of_h5py(self):
        data = flow()
        self.save({**arrays(data.transpose()), "x": data.x.values, "y": np.linspace(0, 1, 7)})
        self.assert_read(data)
        data = flow(6, 6)
        self.save(arrays(data.transpose()))
        with self.open("in.h5", "a") as file:
            file["pressure"].dims[0].label = "x"
        self.assert_read(data)

    def test_coordinates_that_go_unused_get_a_caution(self):
        for data in [flow(6, 6), flow(7, 5)]:
            x, y = data.x.values, data.y.values
            for others in [{"x-coordinate": x, "y-coordinate": y}, {"dimensions/x": x, "dimensions/y": y},
                           {"x1f": np.linspace(0, 1, len(x) + 1)**2}]:
                self.save({**arrays(data), **others})
                self.assert_read(data, caution=f"'{min(others)}' in in.h5 looks like a coordinate.*axes=.xy.")
            self.save(data.rename(x="x-coordinate", y="y-coordinate"))
            self.assert_read(data, caution="looks like a coordinate")
            for others in [{"x": x, "y": y}, {"times": x, "probe": np.sin(9 * x), "levels": np.arange(20)}]:
                self.save({**arrays(data), **others})
                self.assert_read(data)
            self.save(data.assign(distance=2 * data.x))
            self.assert_read(data)

    def test_matlab(self):
        data = flow(6, 6).assign(pressure=2.0)
        self.save_as_matlab(arrays(data.transpose()))
        self.assert_read(data, caution="meshgrid")
        for indexing, laid in [("ij", data.transpose()), ("xy", data)]:
            mesh = dict(zip("XY", np.meshgrid(data.x, data.y, indexing=indexing)))
            self.save_as_matlab({f"struct/{name}": values for name, values in {**arrays(laid), **mesh}.items()})
            self.assert_read(data)

    def test_whole_arrays_x_and_y_count_only_as_an_upright_pair(self):
        data = flow()
        x, y = np.meshgrid(data.x, data.y)
        for others, caution in [({"Y": x}, None), ({"X": x * x, "Y": 1 - x * x}, None),
                                ({"X": x + y, "Y": y}, "turned or curved")]:
            self.save({**arrays(data), **others})
            self.assert_read(data, caution=caution)
        self.save({**arrays(data), "X": x * x, "Y": y})
        self.assert_refused("'X' is uneven")

    def test_coordinates_must_be_even_and_should_fit_the_domain(self):
        data = flow()
        self.save(data.assign_coords(x=data.x**2))
        self.assert_refused("'x' is uneven")
        self.save({**arrays(data), "y": data.y.values**2})
        self.assert_refused("'y' is uneven")
        self.save(data.assign_coords(y=data.y.round(3)))
        self.assert_read(data)
        self.save(data.assign_coords(x=(0.3 * data.x - 0.1).astype("f4")))
        self.assert_read(data, caution="--domain -0.1,0.2,0,1 fits")
        self.assert_read(data, "--domain -0.1,0.2,0,1")

    def test_ambiguous_axes_are_refused(self):
        data = flow(6, 6)
        staggered = data.velocity_x.assign_coords(x=data.x - 1 / 12).rename(x="x_face")
        crossed = xr.Dataset({"rho": data.x + 1, "u": data.y, "v": 0, "p": 1})
        for other, cause in [(data.expand_dims(time=2), "2 times"), (data.isel(y=0).expand_dims(t=3), "isel(t=0)"),
                             (data.expand_dims("level"), "has the shape (1,6,6)"),
                             (data.assign(velocity_x=staggered), "lies at 'x_face'"), (crossed, "xarray.broadcast"),
                             ({"rho": 1, "u": 0, "p": 1}, "single numbers")]:
            self.save(other)
            self.assert_refused(cause)

    def test_columns_with_a_y_component_stay_a_column(self):
        data = flow(1, 6).assign(velocity_y=0.0)
        self.save({**arrays(data), "x": data.y.values[:, None]})
        self.assert_read(data, caution="1x6.*remove 'velocity_y'")
        self.save(data)
        self.assert_read(data)


class Variables(ForeignFiles):
    def test_short_names_groups_and_constants(self):
        data = flow()
        self.save(data.rename(density="Rho", velocity_x="u", velocity_y="v", pressure="P"), group="case/fields")
        self.assert_read(data)
        self.save({**arrays(data), "u": np.zeros(3), "rho": 5})
        self.assert_read(data)
        data = data.assign(velocity_x=data.y, velocity_y=0.0, pressure=1 + data.x)
        self.save(data)
        self.assert_read(data)
        self.save({**arrays(flow()), "density": 2, "velocity_y": [[0]]})
        self.assert_read(flow().assign(density=2 + 0 * data.density, velocity_y=0.0))

    def test_names_that_are_unknown_or_ambiguous(self):
        ones = np.ones(4)
        for names, cause in [(["dichte", "druck"], "no dataset 'density'; it holds 'dichte', 'druck'"),
                             (["rho", "u", "vx", "p"], "each of 'u', 'vx'"), (["a/rho", "b/rho"], "'a/', 'b/'")]:
            self.save(dict.fromkeys(names, ones))
            self.assert_refused(cause)

    def test_two_sets_must_agree(self):
        data = flow().assign(conserved(flow(), gamma=2))
        self.save(data)
        self.assert_read(data, "--gamma 2", gamma=2)
        self.assert_refused("'pressure' disagrees with 'energy' in cell (i = 0, j = 0)")
        self.assert_refused("--gamma: there they fit 2")
        data = flow().assign(conserved(flow()))
        self.save(data.astype("f4"))
        self.assert_read(data, tolerance=1e-5)
        data.velocity_y[3, 2] += 1e-7
        self.save(data)
        self.assert_read(flow(), caution=r"'velocity_y' is passed over.*\(i = 2, j = 3\)")
        data.velocity_y[3, 2] += 0.01
        self.save(data)
        self.assert_refused("'velocity_y' disagrees with 'momentum_y' in cell (i = 2, j = 3)")
        self.save(flow().assign(energy=flow().pressure))
        self.assert_read(flow(), caution="'energy' is passed over")

    def test_a_component_across_the_grid(self):
        line = arrays(xr.Dataset(conserved(flow().isel(y=0))))
        self.save(line)
        self.assert_refused("'momentum_y' is not 0")
        self.save({**line, "momentum_y": np.zeros(8)})
        self.assertEqual(self.cesaro(f"{RUN} in.h5")[1], "")
        self.save(xr.Dataset({**conserved(flow()), "momentum_z": 0.1}))
        self.assert_refused("'momentum_z' is not 0")
        self.save(flow().assign(velocity_z=0.1))
        self.assert_read(flow(), caution="'velocity_z' is not 0")

    def test_gamma_and_domain(self):
        self.save(flow().assign_attrs(gamma=1.25))
        self.assert_read(flow(), caution="--gamma 1.25")
        self.save(arrays(flow()))
        self.assert_read(flow(), "--gamma 1.25 --domain 1,2,3,5", gamma=1.25)
        solution = xr.load_dataset(self.folder / "o/solution.h5")
        self.save(solution)
        self.assert_read(flow(), gamma=1.25)
        with self.open("o/solution.h5") as file:
            self.assertEqual([file.attrs["gamma"], *file.attrs["domain"]], [1.25, 1, 2, 3, 5])
        self.save(solution.assign_attrs(format_version=99))
        self.assert_refused("format_version 99")


class Files(ForeignFiles):
    def test_other_formats_are_named(self):
        path = self.folder / "in.h5"
        self.assert_refused("no such file")
        for write, cause in [(lambda file: np.save(file, np.ones(3)), ".npy"),
                             (lambda file: np.savez(file, **arrays(flow())), ".npz"),
                             (lambda file: np.savetxt(file, np.ones((3, 3)), delimiter=","), "CSV")]:
            with open(path, "wb") as file:
                write(file)
            self.assert_refused(cause)
        for kind in ["NETCDF3_CLASSIC", "NETCDF3_64BIT"]:
            self.save(flow(), format=kind)
            self.assert_refused("netCDF-3")
        self.save_as_matlab(arrays(flow()))
        os.truncate(path, 2000)
        self.assert_refused("damaged")

    def save_virtual(self, rows=slice(None), source=("source.h5", "velocity_x")):
        layout = h5py.VirtualLayout((6, 8), float, maxshape=(None, 8))
        layout[rows] = h5py.VirtualSource(*source, (6, 8), maxshape=(None, 8))[rows]
        self.save(arrays(flow().rename(velocity_x="own")))
        with self.open("in.h5", "a") as file:
            file.create_virtual_dataset("velocity_x", layout)

    def test_a_virtual_dataset_needs_all_its_sources(self):
        self.save_virtual()
        self.assert_refused("source.h5 is missing")
        self.write_initial("source.h5", velocity_x=None)
        self.assert_refused("has no dataset 'velocity_x'")
        self.write_initial("source.h5", **arrays(flow()))
        self.assert_read(flow())
        self.save_virtual(slice(h5py.h5s.UNLIMITED))
        self.assert_read(flow())
        self.save_virtual(source=(".", "own"))
        self.assert_read(flow())
        self.save_virtual(slice(3))
        self.assert_refused("only 24 of its 48")

    def test_a_study_is_not_resumed_with_other_data_behind_its_links(self):
        study = f"study --orders 1 --resume {START} in.h5 --flux"
        self.save({name: h5py.ExternalLink("source.h5", name) for name in flow()})
        self.assert_refused("source.h5, which is missing")
        self.write_initial("source.h5")
        self.cesaro(f"{study} ldcu")
        self.write_initial("source.h5", pressure=np.ones((5, 7)))
        self.refused(f"{study} vfv", "initial_data_fingerprint")
        self.write_initial("source.h5")
        self.cesaro(f"{study} vfv")
        with self.open("o/ldcu/study.h5", "a") as file:
            del file.attrs["initial_data_fingerprint"]  # as release 1.0 wrote it
        self.cesaro(f"{study} lcdcu")


if __name__ == "__main__":
    unittest.main()
