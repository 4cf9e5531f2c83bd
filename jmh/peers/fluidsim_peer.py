"""The Taylor-Green vortex by fluidsim: 96^3 points cut to the same modes, and its fourth-order Runge-Kutta scheme."""

import contextlib
import os
import sys
import tempfile

import numpy as np
import peer


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(sys.stderr):
        os.environ["FLUIDSIM_PATH"] = folder
        from fluidsim.solvers.ns3d.solver import Simul

        params = Simul.create_default_params()
        params.oper.nx = params.oper.ny = params.oper.nz = 96
        params.oper.Lx = params.oper.Ly = params.oper.Lz = 2 * np.pi
        params.nu_2 = 0.01
        params.init_fields.type = "in_script"
        params.time_stepping.USE_CFL = False
        params.time_stepping.deltat0 = 0.01
        params.output.HAS_TO_SAVE = False
        simulation = Simul(params)
        x, y, z = simulation.oper.get_XYZ_loc()
        simulation.state.init_statephys_from(
            vx=np.sin(x) * np.cos(y) * np.cos(z), vy=-np.cos(x) * np.sin(y) * np.cos(z), vz=0 * x
        )
        simulation.state.statespect_from_statephys()
        step = simulation.time_stepping.one_time_step_computation
        for _ in range(int(peer.workload()[0])):
            step()
        energy = simulation.output.compute_energy()
    peer.serve(np.array([energy]), step, 1)


if __name__ == "__main__":
    main()
