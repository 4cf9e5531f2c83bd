package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Script;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.util.Arrays;

/**
 * {@link SeriesProducts} in floats, between series of doubles. A run rounds the sources and widens the results. In a
 * script that has floats for all of its arrays, nothing is converted.
 */
final class SingleProducts extends SeriesProducts {
    private static final int START = Lanes.ALIGNED_START;

    private final SeriesProducts floats;
    private final int length;
    private final int sources;

    // The sources, and then the results.
    private final double[][] series;
    private final int[] starts;
    private Object[] copies = {};
    private Object roundedUniforms = Precision.SINGLE.newArray(0);

    SingleProducts(Shape shape, Formula formula, SeriesProducts floats) {
        this.floats = floats;
        length = Math.multiplyExact(shape.plane(), 1 << shape.axes().size());
        sources = formula.inputs().stream().mapToInt(Derivative::of).max().orElseThrow() + 1;
        series = new double[sources + formula.results().size()][];
        starts = new int[series.length];
    }

    @Override
    public void tabulate(int known, double[] values, int at) {
        floats.tabulate(known, values, at);
    }

    @Override
    public void read(int source, Object array, int at) {
        series[source] = (double[]) array;
        starts[source] = at;
    }

    @Override
    public void write(int result, Object array, int at) {
        read(sources + result, array, at);
    }

    @Override
    public void run(Object uniforms) {
        run(series, starts, (double[]) uniforms);
    }

    private void run(double[][] arrays, int[] offsets, double[] uniforms) {
        if (copies.length == 0) {
            copies = new Object[arrays.length];
            Arrays.setAll(copies, _ -> Precision.SINGLE.newArray(START + length));
            roundedUniforms = Precision.SINGLE.newArray(uniforms.length);
        }
        Precision.copy(uniforms, 0, roundedUniforms, 0, uniforms.length);
        for (int index = 0; index < arrays.length; index++) {
            bind(index, copies[index], START);
            if (index < sources) {
                Precision.copy(arrays[index], offsets[index], copies[index], START, length);
            }
        }
        floats.run(roundedUniforms);
        for (int index = sources; index < arrays.length; index++) {
            Precision.copy(copies[index], START, arrays[index], offsets[index], length);
        }
    }

    private void bind(int index, Object array, int at) {
        if (index < sources) {
            floats.read(index, array, at);
        } else {
            floats.write(index - sources, array, at);
        }
    }

    private void bind(Object[] arrays, int[] offsets) {
        for (int index = 0; index < arrays.length; index++) {
            bind(index, arrays[index], offsets[index]);
        }
    }

    @Override
    public boolean isRecordable() {
        return true;
    }

    @Override
    public void record(Script script, Object uniforms) {
        double[][] arrays = series.clone();
        int[] offsets = starts.clone();
        if (!script.isSingle()) {
            script.add(() -> run(arrays, offsets, (double[]) uniforms));
            return;
        }
        Object[] shadows = script.operands(arrays);
        Object rounded = script.operand((double[]) uniforms);
        if (floats.isRecordable()) {
            bind(shadows, offsets);
            floats.record(script, rounded);
        } else {
            script.addBound(() -> {
                bind(shadows, offsets);
                floats.run(rounded);
            });
        }
    }
}
