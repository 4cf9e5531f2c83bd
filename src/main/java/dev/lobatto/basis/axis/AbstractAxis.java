package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What every axis holds: its basis, its padding, its number of modes, and the grids that are costly to make. */
abstract class AbstractAxis implements Axis {
    final Basis basis;
    final Padding padding;
    final int modes;
    private final Map<List<Object>, Grid> grids = new HashMap<>();

    AbstractAxis(Basis basis, Padding padding, int modes) {
        this.basis = basis;
        this.padding = padding;
        this.modes = modes;
    }

    /** Creates an axis that is not periodic. */
    AbstractAxis(Basis basis, Padding padding) {
        this(basis, padding, padding.modesOnInterval(basis.size().orElseThrow()));
    }

    @Override
    public Basis basis() {
        return basis;
    }

    @Override
    public int modes() {
        return modes;
    }

    /** Returns a grid that is made only once, since it holds matrices. Making it may ask for another. */
    final synchronized Grid kept(String kind, int points, Supplier<Grid> maker) {
        List<Object> key = List.of(kind, points);
        Grid grid = grids.get(key);
        if (grid == null) {
            grid = maker.get();
            grids.put(key, grid);
        }
        return grid;
    }
}
