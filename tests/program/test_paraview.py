"""Our results in both of ParaView's readers of XDMF."""

# label: long

import unittest

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
from vtkmodules.vtkIOXdmf3 import vtkXdmf3Reader

from launching import needs_mpi, ranks
from support import ProgramTest
from test_viewers import DOMAIN, DOMAIN_3D, OWN, write_box


class ParaView(ProgramTest):
    def read(self, reader, name, time=0, piece=(0, 1), array="density", axes=2):
        """The bounds along the first axes, and an array."""
        reader.SetFileName(str(self.folder / name))
        reader.UpdateTimeStep(time, *piece)
        mesh = reader.GetOutputDataObject(0)
        while mesh.IsA("vtkMultiBlockDataSet"):
            mesh = mesh.GetBlock(0)
        values = vtk_to_numpy(mesh.GetCellData().GetArray(array)).copy()
        self.assertEqual(len(values), mesh.GetNumberOfCells())
        return mesh.GetBounds()[:2 * axes], values

    def test_a_series_in_both_readers(self):
        self.write_initial(shape=(6, 8))
        self.cesaro(f"run {OWN} {DOMAIN} --t-end 0.5 --snapshots 2")
        for reader in [vtkXdmfReader, vtkXdmf3Reader]:
            for name, time, source in [("snapshots", 0.25, "snapshot_0001"), ("solution", 0.5, "solution")]:
                bounds, values = self.read(reader(), f"o/{name}.xdmf", time)
                self.assertEqual(bounds, (10, 18, 20, 32))
                with self.open(f"o/{source}.h5") as file:
                    np.testing.assert_array_equal(values, file["density"][()].ravel())

    def assert_box_in_both_readers(self, **options):
        density = write_box(self)
        self.cesaro(f"run {OWN} {DOMAIN_3D} --order 2 --t-end 0.5 --snapshots 2 --overwrite", **options)
        with self.open("o/solution.h5") as file:
            last = file["density"][()]
        for reader in [vtkXdmfReader, vtkXdmf3Reader]:
            for name, time, expected in [("snapshots", 0, density), ("snapshots", 0.5, last), ("solution", 0.5, last)]:
                bounds, values = self.read(reader(), f"o/{name}.xdmf", time, axes=3)
                self.assertEqual(bounds, (10, 15, 20, 42, -30, -9))
                np.testing.assert_array_equal(values, expected.ravel())
        return last

    def test_a_box_in_both_readers_and_in_pieces(self):
        density = self.assert_box_in_both_readers()
        cells = 0
        for piece in range(4):
            bounds, values = self.read(vtkXdmfReader(), "o/solution.xdmf", piece=(piece, 4), axes=3)
            edges = (np.reshape(bounds, (3, 2)) - [[10], [20], [-30]]) / [[1], [2], [3]]
            along_x, along_y, along_z = (slice(*map(round, pair)) for pair in edges)
            np.testing.assert_array_equal(values, density[along_z, along_y, along_x].ravel())
            cells += len(values)
        self.assertEqual(cells, density.size)

    @needs_mpi
    def test_a_box_from_ranks_that_split_y_and_z(self):
        serial = self.assert_box_in_both_readers()
        for count in (4, 6):
            np.testing.assert_array_equal(self.assert_box_in_both_readers(launcher=ranks(count)), serial)

    def test_a_study_in_both_readers(self):
        density = self.write_initial()["density"]
        self.cesaro(f"study {OWN} --flux ldcu --orders 1 --t-end 0")
        for reader in [vtkXdmfReader, vtkXdmf3Reader]:
            _, values = self.read(reader(), "o/ldcu/study.xdmf", array="cesaro_1/density")
            np.testing.assert_array_equal(values, density.ravel())

    def test_with_a_stride_and_in_pieces(self):
        for shape, changes, domain in [((6, 8), {}, "0,8,0,6"), ((8,), {"velocity_y": None}, "0,8")]:
            density = np.atleast_2d(self.write_initial(shape=shape, **changes)["density"])
            self.cesaro(f"run {OWN} --domain {domain} --t-end 0 --overwrite")
            reader = vtkXdmfReader()
            reader.SetStride(2, len(shape), 1)
            np.testing.assert_array_equal(self.read(reader, "o/solution.xdmf")[1], density[::2, ::2].ravel())
            cells = 0
            for piece in range(4):
                bounds, values = self.read(vtkXdmfReader(), "o/solution.xdmf", piece=(piece, 4))
                x0, x1, y0, y1 = map(round, bounds)
                np.testing.assert_array_equal(values, density[y0:y1, x0:x1].ravel())
                cells += len(values)
            self.assertEqual(cells, density.size)


if __name__ == "__main__":
    unittest.main()
