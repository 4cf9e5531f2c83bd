package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;
import dev.lobatto.plan.crew.Crew;

/** {@link TrigonometricLines} by the Java FFT. */
public final class LaneTrigonometricLines implements TrigonometricLines {
    private final Bindings frame = new Bindings();
    private final SharedSweep sweep;

    public LaneTrigonometricLines(
            TrigonometricKind kind,
            int length,
            int inputs,
            int outputs,
            int outer,
            int inner,
            Backend backend,
            Crew crew) {
        sweep = new SharedSweep(
                (long) outer * length * inner,
                crew,
                frame,
                () -> new LineSweep(
                        outer,
                        inner,
                        new Operand(inputs, Operand.Packing.REAL),
                        new Operand(outputs, Operand.Packing.REAL),
                        backend,
                        false,
                        block -> TrigonometricProgram.of(kind, length, inputs, outputs, block)));
    }

    @Override
    public void apply(double[] in, int inAt, double[] inWeights, double[] out, int outAt, double[] outWeights) {
        frame.bind(Bindings.IN, in, inAt);
        frame.bind(Bindings.OUT, out, outAt);
        frame.bind(Bindings.WEIGHTS, inWeights, 0);
        frame.bind(Bindings.WEIGHTS_SECOND, outWeights, 0);
        sweep.run();
    }
}
