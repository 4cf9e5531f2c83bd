package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.field.series.TensorTransform;
import java.util.List;

/** Computes any fluxes: on the whole grid first, and then their coefficients. */
final class GridFluxes extends FluxSeries {
    private final GridProgram program;
    private final TensorTransform[] transforms;

    GridFluxes(Discretization on, List<Grid> grids, int set, List<Flux> fluxes, int live) {
        super(on, set, fluxes.size());
        program =
                new GridProgram(on, grids, set, fluxes.stream().map(Flux::value).toList(), live);
        transforms = fluxes.stream()
                .map(flux -> on.transform(set, flux.symmetries(), flux.derivative(), flux.tests()))
                .toArray(TensorTransform[]::new);
    }

    @Override
    void freeze() {
        program.freeze();
    }

    @Override
    void run() {
        program.run();
        for (int flux = 0; flux < transforms.length; flux++) {
            transforms[flux].analyze(program.output(flux), GridProgram.START, arrays[flux], offsets[flux]);
        }
    }
}
