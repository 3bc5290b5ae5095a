"""Starts the program on several ranks of this machine, over shared memory."""

import os
import unittest

os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1", OMPI_MCA_rmaps_base_oversubscribe="1",
                  OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,vader", OMPI_MCA_btl_vader_single_copy_mechanism="none",
                  OMPI_MCA_oob_tcp_if_include="lo", OMPI_MCA_mpi_yield_when_idle="1")

needs_mpi = unittest.skipUnless(os.environ.get("MPIEXEC"), "the program was built without MPI")


def ranks(count):
    return [os.environ["MPIEXEC"], "-n", str(count)]
