package dev.lobatto.discrete.space;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some places of lane 0 of a {@link Layout} as a plain vector without gaps, which is what a dense matrix or an eigensolver
 * works on. A packed vector may be longer than {@link #size}: further entries are neither read nor written.
 */
public final class Packing {
    private final Layout layout;
    private final int[] places;

    /** Packs the given places, which must increase. */
    public Packing(Layout layout, IntStream places) {
        this.layout = layout;
        this.places = places.toArray();
    }

    /** Returns the packing of the coefficients that are alive. */
    public static Packing ofColumns(Layout layout) {
        return new Packing(layout, Arrays.stream(layout.aliveColumns()));
    }

    /** Returns the packing of the rows that are alive. */
    public static Packing ofRows(Layout layout) {
        return new Packing(layout, Arrays.stream(layout.aliveRows()));
    }

    /** Returns the place of every entry. */
    public IntStream places() {
        return Arrays.stream(places);
    }

    /** Returns the places of the entries of one variable. */
    public IntStream placesOf(int variable) {
        return Arrays.stream(
                places, entriesBefore(layout.offset(variable)), entriesBefore(layout.offset(variable + 1)));
    }

    /** Returns the number of entries. */
    public int size() {
        return places.length;
    }

    /** Returns the place of an entry. Places increase with the entry. */
    public int place(int entry) {
        return places[entry];
    }

    /** Returns whether a place has an entry. */
    public boolean contains(int place) {
        return Arrays.binarySearch(places, place) >= 0;
    }

    /** Returns the number of entries before a place, which is its own entry if it has one. */
    public int entriesBefore(int place) {
        int found = Arrays.binarySearch(places, place);
        return found < 0 ? -found - 1 : found;
    }

    /** Copies the places of a vector of the layout into a packed vector. */
    public void pack(double[] laidOut, double[] packed) {
        pack(laidOut, packed, 0);
    }

    /** Does the same into the entries from {@code first} onwards. */
    public void pack(double[] laidOut, double[] packed, int first) {
        for (int i = 0; i < places.length; i++) {
            packed[first + i] = laidOut[places[i]];
        }
    }

    /** Returns the places of a vector of the layout as a new packed vector. */
    public double[] packed(double[] laidOut) {
        double[] packed = new double[places.length];
        pack(laidOut, packed);
        return packed;
    }

    /** Copies a packed vector into its places, and leaves all other places alone. */
    public void unpack(double[] packed, double[] laidOut) {
        unpack(packed, 0, laidOut);
    }

    /** Does the same with the entries from {@code first} onwards. */
    public void unpack(double[] packed, int first, double[] laidOut) {
        for (int i = 0; i < places.length; i++) {
            laidOut[places[i]] = packed[first + i];
        }
    }

    /** Returns a new vector of the layout that holds a packed vector, and zeros elsewhere. */
    public double[] unpacked(double[] packed) {
        double[] laidOut = layout.newVector();
        unpack(packed, laidOut);
        return laidOut;
    }
}
