package dev.lobatto.io.data;

import dev.lobatto.plan.InvalidInputException;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.exceptions.HdfException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Reads a part of an HDF5 dataset, touching only the chunks that hold it. What was never written is NaN; jhdf's own
 * slices give zeros there.
 *
 * @param shape the lengths of the variable, which along an unlimited dimension may exceed those of the dataset
 * @param offset where the number lies in each item, in bytes; a complex item holds two
 */
record Hdf5Values(DatasetBase dataset, int[] shape, Element element, ByteOrder order, int offset) {
    /** See {@link NetcdfVariable.Values#read}. */
    double[] read(long from, int count) {
        double[] numbers = new double[count];
        Arrays.fill(numbers, Double.NaN);
        if (count == 0 || dataset.isEmpty()) {
            return numbers;
        }
        int[] stored = dataset.getDimensions();
        int[] first = new int[shape.length];
        int[] end = new int[shape.length];
        int[] lengths = new int[shape.length];
        long position = from;
        for (int i = shape.length - 1, left = count; i >= 0; left /= lengths[i], position /= shape[i--]) {
            first[i] = (int) (position % shape[i]);
            lengths[i] = Math.min(shape[i], left);
            end[i] = Math.min(first[i] + lengths[i], stored[i]);
            if (end[i] <= first[i]) {
                return numbers;
            }
        }
        Box wanted = new Box(first, lengths);
        if (dataset instanceof ChunkedDataset chunked) {
            int[] size = chunked.getChunkDimensions();
            requireTrueIndex(chunked, each(i -> (stored[i] - 1) / size[i] * size[i]));
            int[] lowest = each(i -> first[i] - first[i] % size[i]);
            int[] corner = lowest.clone();
            do {
                chunk(chunked, corner).ifPresent(bytes -> copy(bytes, new Box(corner, size), end, wanted, numbers));
            } while (advance(corner, lowest, end, size));
        } else if (dataset instanceof ContiguousDataset && shape.length > 0) {
            Box slice = new Box(first, each(i -> end[i] - first[i]));
            long[] start = Arrays.stream(first).asLongStream().toArray();
            copy(dataset.getSliceDataBuffer(start, slice.lengths), slice, end, wanted, numbers);
        } else {
            copy(dataset.getDataBuffer().slice(), new Box(new int[shape.length], stored), end, wanted, numbers);
        }
        return numbers;
    }

    /** A block of indices, whose items lie row-major. */
    private record Box(int[] first, int[] lengths) {
        int positionOf(int[] index) {
            int position = 0;
            for (int i = 0; i < index.length; i++) {
                position = position * lengths[i] + index[i] - first[i];
            }
            return position;
        }
    }

    /**
     * In the index that HDF5 1.10 has for one unlimited dimension, jhdf moves later chunks up into the places of unwritten
     * ones. The last place is then empty, and no other can be trusted.
     */
    private static void requireTrueIndex(ChunkedDataset chunked, int[] last) {
        if (chunked instanceof ChunkedDatasetV4
                && Arrays.stream(chunked.getMaxSize()).filter(most -> most < 0).count() == 1
                && chunk(chunked, last).isEmpty()) {
            throw new InvalidInputException(
                    "some of its values are missing, and in this version of HDF5 that hides the place of the others; copy the record into a file of its own");
        }
    }

    /** Returns nothing for a chunk that has no place in the file. One that cannot be decoded is an error. */
    private static Optional<ByteBuffer> chunk(ChunkedDataset chunked, int[] corner) {
        try {
            return Optional.of(ByteBuffer.wrap(chunked.getDecompressedChunk(corner)));
        } catch (HdfException unreadable) {
            try {
                chunked.getRawChunkBuffer(corner);
            } catch (HdfException neverWritten) {
                return Optional.empty();
            }
            throw unreadable;
        }
    }

    private void copy(ByteBuffer bytes, Box held, int[] end, Box wanted, double[] numbers) {
        int[] from = each(i -> Math.max(held.first[i], wanted.first[i]));
        int[] to = each(i -> Math.min(held.first[i] + held.lengths[i], end[i]));
        int[] steps = each(_ -> 1);
        int item = dataset.getDataType().getSize();
        int[] index = from.clone();
        bytes.order(order);
        do {
            numbers[wanted.positionOf(index)] = element.next(bytes.position(held.positionOf(index) * item + offset));
        } while (advance(index, from, to, steps));
    }

    /** Moves to the next index in row-major order, and returns whether there is one. */
    private static boolean advance(int[] index, int[] from, int[] to, int[] steps) {
        for (int i = index.length - 1; i >= 0; i--) {
            index[i] += steps[i];
            if (index[i] < to[i]) {
                return true;
            }
            index[i] = from[i];
        }
        return false;
    }

    private int[] each(IntUnaryOperator ofDimension) {
        return IntStream.range(0, shape.length).map(ofDimension).toArray();
    }
}
