package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import java.util.Arrays;
import java.util.List;

/** Computes the coefficients of several fluxes on the same axes. Each goes to a buffer of its own unless it is aimed. */
abstract sealed class FluxSeries permits ProductSeries, DerivativeSums, GridFluxes, FusedFluxes {
    final double[][] arrays;
    final int[] offsets;
    private final int length;

    FluxSeries(Discretization on, int set, int fluxes) {
        arrays = new double[fluxes][0];
        offsets = new int[fluxes];
        Arrays.fill(offsets, Layout.START);
        length = on.domain().size(set) * on.lanes();
    }

    static FluxSeries plan(Discretization on, List<Grid> grids, int set, List<Flux> fluxes, int live) {
        return FusedFluxes.attempt(on, grids, set, fluxes, live)
                .orElseGet(() -> new GridFluxes(on, grids, set, fluxes, live));
    }

    /** Returns the buffer of a flux, whose coefficients begin at {@link Layout#START}. */
    final double[] buffer(int flux) {
        if (arrays[flux].length == 0) {
            arrays[flux] = new double[Layout.START + length];
        }
        return arrays[flux];
    }

    /** Sends a flux that has no buffer to a place in another array. */
    final void aim(int flux, double[] array, int at) {
        arrays[flux] = array;
        offsets[flux] = at;
    }

    /** Computes what does not change between runs. */
    abstract void freeze();

    /** Computes the coefficients from the current arguments. Allocates nothing. */
    abstract void run();

    /** Returns whether a run is so short, and reads so little of the arguments, that it is worth recording. */
    boolean isRecordable() {
        return false;
    }

    /** Appends a run on the current vectors, to where the fluxes are aimed now. */
    void record(Script script) {
        throw new IllegalStateException("these fluxes cannot be recorded");
    }
}
