"""Initial data in three dimensions, and what else may have their shape."""

import itertools
import unittest

import numpy as np
import xarray as xr

from launching import needs_mpi, ranks
from test_foreign_files import RUN, ForeignFiles, arrays

VARIABLES = ["density", "momentum_x", "momentum_y", "momentum_z", "energy"]
BACKWARDS = slice(None, None, -1)


def box(nx=9, ny=7, nz=5):
    """On the unit cube. No two cells, and no two variables, are alike."""
    centres = {name: (np.arange(count) + 0.5) / count for name, count in zip("zyx", (nz, ny, nx))}
    z, y, x = np.meshgrid(*centres.values(), indexing="ij")
    fields = {"density": 1 + x / 11 + y + 7 * z, "velocity_x": x / 3 - y + z * z, "velocity_y": x * y + z,
              "velocity_z": x - y * z, "pressure": 2 + x * x + y - z / 3}
    return xr.Dataset({name: (("z", "y", "x"), values) for name, values in fields.items()}, centres)


def conserved(data):
    velocities = [data[f"velocity_{axis}"] for axis in "xyz"]
    energy = data.pressure / 0.4 + data.density * sum(u * u for u in velocities) / 2
    return dict(zip(VARIABLES, [data.density, *(data.density * u for u in velocities), energy]))


class Boxes(ForeignFiles):
    def assert_read(self, data, flags="", caution=None, tolerance=1e-13, **options):
        _, errors = self.cesaro(f"{RUN} in.h5 {flags}", **options)
        self.assertRegex(errors, f"^caution: .*{caution}.*\n$" if caution else "^$")
        with self.open("o/solution.h5") as file:
            for name, values in conserved(data).items():
                expected = values.broadcast_like(data).transpose("z", "y", "x")
                np.testing.assert_allclose(file[name], expected, rtol=0, atol=tolerance, err_msg=name)
            return file.attrs["initial_data_fingerprint"]


class Axes(Boxes):
    def test_every_order_and_direction_gives_the_same_data(self):
        for data in [box(), box(4, 4, 4)]:
            self.save(arrays(data))
            fingerprint = self.assert_read(data)
            turned = data.transpose("y", "x", "z")
            aside = turned.swap_dims(x="i", y="j", z="k")
            for other in [*(data.transpose(*order) for order in itertools.permutations("xyz")),
                          *(turned.isel({axis: BACKWARDS}) for axis in "xyz"), aside.isel(k=BACKWARDS),
                          data.assign(pressure=turned.pressure), turned.drop_vars(["x", "y", "z"]),
                          turned.expand_dims(time=[0.5], axis=1)]:
                with self.subTest(other.pressure.dims):
                    self.save(other)
                    self.assertEqual(self.assert_read(data), fingerprint)

    def test_labels_and_plain_coordinates_of_h5py(self):
        data = box()
        self.save({**arrays(data.transpose("x", "z", "y")), **{axis: data[axis].values for axis in "xyz"}})
        self.assert_read(data)
        data = box(4, 4, 4)
        self.save(arrays(data.transpose("y", "x", "z")))
        with self.open("in.h5", "a") as file:
            file["pressure"].dims[0].label = "y"
        self.assert_refused("do not settle which of (4,4,4)")
        with self.open("in.h5", "a") as file:
            file["pressure"].dims[1].label = "x"
        self.assert_read(data)

    def test_coordinates_that_go_unused_get_a_caution(self):
        data = box()
        self.save({**arrays(data), **{f"{axis}-coordinate": data[axis].values for axis in "xyz"}})
        self.assert_read(data, caution="'x-coordinate' in in.h5 looks like a coordinate.*axes=.xyz.")

    def test_plain_arrays_that_xarray_saved_again(self):
        data = box(6, 4, 4)
        self.save(arrays(data))
        self.save(xr.load_dataset(self.folder / "in.h5", engine="netcdf4"))
        self.assert_read(data)

    def test_matlab(self):
        data = box(4, 4, 4)
        self.save_as_matlab(arrays(data.transpose()))
        self.assert_read(data, caution="meshgrid.*X, Y and Z")
        for indexing, laid in [("ij", data.transpose()), ("xy", data.transpose("y", "x", "z"))]:
            mesh = dict(zip("XYZ", np.meshgrid(data.x, data.y, data.z, indexing=indexing)))
            self.save_as_matlab({**arrays(laid), **mesh})
            self.assert_read(data)
        self.save_as_matlab({**arrays(data.transpose()), **mesh, "Z": mesh["Z"] + mesh["X"]})
        self.assertIn("turned or curved", self.cesaro(f"{RUN} in.h5")[1])

    def test_coordinates_along_z(self):
        data = box()
        self.save(data.assign_coords(z=data.z**2))
        self.assert_refused("'z' is uneven")
        self.save(data.assign_coords(z=2 * data.z - 3))
        self.assert_read(data, caution="--domain 0,1,0,1,-3,-1 fits")
        self.assert_read(data, "--domain 0,1,0,1,-3,-1")
        self.save(data.assign(velocity_z=data.velocity_z.assign_coords(z=data.z - 0.1).rename(z="z_face")))
        self.assert_refused("lies at 'z_face'")
        self.save(data.assign_coords(z=data.z.assign_attrs(positive="down")))
        self.assert_read(data, caution="counts downwards")

    def test_a_stack_of_planes_is_not_taken_for_a_box(self):
        data = box()
        plain = arrays(data)
        for other, cause in [(data.drop_vars("velocity_z"), "(5,7,9), but there is no z component"),
                             (data.rename(z="time"), "5 times"), (data.expand_dims(case=2), "(2,5,7,9)"),
                             ({**plain, "t": np.arange(5)}, "planes at several times"),
                             ({**plain, "Time": np.arange(9)}, "planes at several times")]:
            self.save(other)
            self.assert_refused(cause)
        for others in [{"t": 0.5}, {"t": np.arange(5), "z": data.z.values}]:
            self.save({**plain, **others})
            self.assert_read(data)
        self.save(data.rename(z="step"))
        self.assert_read(data, caution=r"'step' .* is taken as z.*isel\(step=0\)")
        self.save(data.assign_coords(z=data.z.assign_attrs(axis="Z")).rename(z="level"))
        self.assert_read(data)

    def test_planes_that_make_a_box_only_together_are_refused(self):
        data = box(4, 4, 4)
        self.save(data.isel(z=0, drop=True).assign(pressure=data.pressure.isel(y=0, drop=True)))
        self.assert_refused("'pressure' runs along z, and 'density' along y")
        self.save({**arrays(data), "pressure": np.ones((4, 4))})
        self.assert_refused("'pressure' has the shape (4,4), not (4,4,4)")


class Variables(Boxes):
    def test_short_names_constants_and_profiles(self):
        data = box()
        self.save(data.rename(density="rho", velocity_x="u", velocity_y="v", velocity_z="w", pressure="p"))
        self.assert_read(data)
        layered = data.assign(density=1 + data.z, velocity_x=data.y * data.z, velocity_y=0.0, pressure=1 + data.x)
        self.save(layered)
        self.assert_read(layered)
        self.save({**arrays(data), "velocity_z": 0})
        self.assert_read(data.assign(velocity_z=0.0))
        still = {"density": 1.0, "velocity_x": 0.0, "velocity_y": 0.0, "pressure": 1.0}
        self.save({**arrays(data), **still})
        self.assert_read(data.assign(still))

    def test_packing_and_gaps(self):
        data = box()
        packing = {"pressure": {"dtype": "i2", "scale_factor": 1e-3, "add_offset": 3.0, "_FillValue": -32768}}
        self.save(data, encoding=packing)
        self.assert_read(data, tolerance=2e-3)
        data.pressure[3, 4, 2] = np.nan
        self.save(data.transpose().isel(z=BACKWARDS), encoding=packing)
        self.assert_refused("'pressure' is missing in cell (i = 2, j = 4, k = 3)")

    def test_two_sets_must_agree(self):
        data = box().assign(conserved(box()))
        self.save(data.drop_vars("momentum_z"))
        self.assert_read(data)
        data.velocity_z[1, 3, 2] += 0.01
        self.save(data)
        self.assert_refused("'velocity_z' disagrees with 'momentum_z' in cell (i = 2, j = 3, k = 1)")

    def test_a_solution_brings_its_domain(self):
        self.save(arrays(box()))
        self.assert_read(box(), "--domain 1,2,3,5,-7,-4")
        solution = (self.folder / "o/solution.h5").rename(self.folder / "in.h5")
        self.assert_read(box())
        self.save(xr.load_dataset(solution).transpose())
        self.assert_read(box())
        with self.open("o/solution.h5") as file:
            self.assertEqual(file.attrs["domain"].tolist(), [1, 2, 3, 5, -7, -4])


class Parts(Boxes):
    def fingerprint(self, data):
        self.save(data)
        self.cesaro(f"{RUN} in.h5")
        with self.open("o/solution.h5") as file:
            return file.attrs["initial_data_fingerprint"]

    def test_fingerprints_in_one_and_two_dimensions_never_change(self):
        line = {"rho": np.arange(1, 5), "u": 2, "p": 3}
        self.assertEqual(self.fingerprint(line), "794498562959346886")
        plane = {**line, "rho": np.arange(1, 13).reshape(3, 4), "v": -1}
        self.assertEqual(self.fingerprint(plane), "17980618896626161357")

    def test_the_same_rows_in_other_layers_are_other_data(self):
        data = arrays(box(3, 4, 2))
        restacked = {name: values.reshape(4, 2, 3) for name, values in data.items()}
        self.assertNotEqual(self.fingerprint(data), self.fingerprint(restacked))

    def test_a_file_that_is_read_in_several_blocks(self):
        data = box(300, 600, 3).assign(velocity_x=0.0, velocity_y=0.0, velocity_z=0.0, pressure=1.0)
        fingerprints = set()
        for layout in [{}, {"chunksizes": (3, 100, 300)}]:  # which part it along z, and along y
            self.save(data.isel(y=BACKWARDS, z=BACKWARDS), encoding={"density": layout})
            fingerprints.add(self.assert_read(data, "--order 1"))
        self.assertEqual(len(fingerprints), 1)

    @needs_mpi
    def test_ranks_that_split_y_and_z(self):
        for count, data in [(4, box(5, 9, 7)), (6, box(5, 11, 7))]:
            self.save(data.transpose("y", "x", "z").isel(y=BACKWARDS, z=BACKWARDS))
            fingerprint = self.assert_read(data, "--order 2")
            self.assertEqual(self.assert_read(data, "--order 2", launcher=ranks(count)), fingerprint)
        momentum = conserved(data)["momentum_x"]
        momentum[6, 0, 0] = momentum[5, 10, 3] = 99
        self.save(data.assign(momentum_x=momentum))
        self.assert_read(data, "--order 2", caution=r"\(i = 3, j = 10, k = 5\)", launcher=ranks(6))


if __name__ == "__main__":
    unittest.main()
