"""Our results in other people's programs: xarray, netCDF4 and readers of XDMF."""

# label: quick

import unittest
import xml.etree.ElementTree as ElementTree

import netCDF4
import numpy as np
import xarray as xr

from support import VARIABLES, ProgramTest

OWN = "--initial in.h5 --boundary wall --out o"
DOMAIN = "--domain 10,18,20,32"
DOMAIN_3D = "--domain 10,15,20,42,-30,-9"


def write_box(test):
    """5 x 11 x 7 cells, of the sizes 1, 2 and 3 on DOMAIN_3D. Returns the density, which spells out their indices."""
    k, j, i = np.indices((7, 11, 5))
    density = 1 + (i + 10 * j + 1000 * k) / 1024
    return test.write_initial(shape=density.shape, density=density, velocity_z=0.5)["density"]


class NetCdf(ProgramTest):
    def test_a_box(self):
        density = write_box(self)
        self.cesaro(f"run {OWN} {DOMAIN_3D} --t-end 0")
        with xr.open_dataset(self.folder / "o/solution.h5", engine="netcdf4") as data:
            self.assertEqual({name: data[name].dims for name in data},
                             dict.fromkeys([*VARIABLES, "momentum_z"], ("z", "y", "x")))
            self.assertEqual(data.density.sel(x=11.5, y=25, z=-16.5, method="nearest", tolerance=1e-9),
                             density[4, 2, 1])

    def test_the_axes_of_a_cube_in_a_study(self):
        self.write_initial(shape=(4, 4, 4), velocity_z=0)
        self.cesaro(f"study {OWN} --flux ldcu --orders 1,2 --t-end 0")
        with netCDF4.Dataset(self.folder / "o/ldcu/study.h5") as file:
            self.assertEqual({array.dimensions for array in file["cesaro_2"].variables.values()}, {("z", "y", "x")})

    def test_the_axes_of_a_square_grid_are_told_apart(self):
        self.write_initial(shape=(4, 4))
        self.cesaro(f"run {OWN} --t-end 0 --domain 0,4,10,14")
        with xr.open_dataset(self.folder / "o/solution.h5", engine="netcdf4") as data:
            self.assertEqual({name: data[name].dims for name in data}, dict.fromkeys(VARIABLES, ("y", "x")))
            self.assertEqual(data.density.sel(x=2.5, y=11.5), 103)
            self.assertEqual(data.attrs["gamma"], 1.4)
        with self.open("o/solution.h5") as file:
            self.assertEqual([axis[0].name for axis in file["energy"].dims], ["/y", "/x"])

    def test_a_line(self):
        self.cesaro("run --problem sod --cells 4 --t-end 0 --out o")
        with xr.open_dataset(self.folder / "o/solution.h5", engine="netcdf4") as data:
            self.assertEqual(data.density.sel(x=0.875), 0.125)

    def test_the_groups_of_a_study(self):
        self.cesaro("study --problem config3 --flux ldcu --orders 1,2 --cells 12 --t-end 0 --out o")
        with netCDF4.Dataset(self.folder / "o/ldcu/study.h5") as file:
            for group in ["order_1", "cesaro_2"]:
                self.assertEqual({plane.dimensions for plane in file[group].variables.values()}, {("y", "x")})

    def test_a_study_of_many_windows(self):
        windows = " --window 0,1,0,1" * 2050
        self.cesaro(f"study --problem config3 --flux ldcu --orders 1 --cells 2 --t-end 0 --out o {windows}")
        with self.open("o/ldcu/study.h5") as file:
            self.assertEqual(file.attrs["windows"].tolist(), [0, 1, 0, 1] * 2050)


class Xdmf(ProgramTest):
    def test_the_mesh_lists_its_edges_since_viewers_disagree_on_an_origin(self):
        self.write_initial(shape=(6, 8))
        self.cesaro(f"run {OWN} {DOMAIN} --t-end 0")
        geometry = ElementTree.parse(self.folder / "o/solution.xdmf").find(".//Geometry")
        self.assertEqual(geometry.get("GeometryType"), "VXVYVZ")
        edges = [[float(word) for word in item.text.split()] for item in geometry]
        self.assertEqual(edges, [list(range(10, 19)), list(range(20, 33, 2)), [0, 1]])


if __name__ == "__main__":
    unittest.main()
