package dev.lobatto.fft.lines;

import dev.lobatto.simd.Lanes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** A kernel that works on arrays. Segments go through heap copies, which is faster than vector access to them. */
public abstract class ArrayTransform implements TransformKernel {
    private static final int START = Lanes.ALIGNED_START;

    private final int inputLength;
    private final int outputLength;
    private double[] heapInput = {};
    private double[] heapOutput = {};

    protected ArrayTransform(TransformProblem problem) {
        inputLength = problem.inputLength();
        outputLength = problem.outputLength();
    }

    @Override
    public final void execute(MemorySegment input, MemorySegment output) {
        if (heapOutput.length == 0) {
            heapInput = new double[START + Math.max(inputLength, outputLength)];
            heapOutput = worksInPlace() ? heapInput : new double[START + outputLength];
        }
        MemorySegment.copy(input, ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, heapInput, START, inputLength);
        execute(heapInput, START, heapOutput, START);
        MemorySegment.copy(heapOutput, START, output, ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, outputLength);
    }
}
