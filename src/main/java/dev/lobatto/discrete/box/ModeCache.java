package dev.lobatto.discrete.box;

import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.solve.box.GalerkinAxis;
import dev.lobatto.solve.box.WalledAxis;
import dev.lobatto.solve.walls.Robin;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.Workload;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;

/** The eigenfunctions of the axes, found once for all the operators of a system, and the threads that apply them. */
final class ModeCache implements AutoCloseable {
    /** A Robin condition whose numbers keep changing would otherwise fill the memory. */
    private static final int MOST_KEPT = 16;

    final Workload workload;
    private final SequencedMap<Key, WalledAxis> secondOrder = new LinkedHashMap<>(MOST_KEPT, 0.75f, true);
    private final Map<TestSpace, GalerkinAxis> galerkin = new HashMap<>();
    private final Set<Runnable> open = new HashSet<>();

    /** What fixes the modes of a field along an axis. The walls matter only if the test is of second order. */
    record Key(TestSpace space, Robin low, Robin high) {}

    ModeCache(Crew crew, double repeats) {
        // Series need no fast transform.
        workload = new Workload(crew, LineEngine.JAVA_SCALAR, repeats);
    }

    WalledAxis secondOrder(Key key) {
        TestSpace space = key.space;
        double length = space.basis().to() - space.basis().from();
        WalledAxis axis = secondOrder.computeIfAbsent(
                key, same -> new WalledAxis(space.form(), length, key.low, key.high, space.projection()));
        if (secondOrder.size() > MOST_KEPT) {
            secondOrder.pollFirstEntry();
        }
        return axis;
    }

    GalerkinAxis galerkin(TestSpace space) {
        return galerkin.computeIfAbsent(space, same -> new GalerkinAxis(space.legendre(), space.low(), space.high()));
    }

    LineMap forward(Key key) {
        return key.space.isSecondOrder()
                ? secondOrder(key).modes().forward()
                : galerkin(key.space).forward();
    }

    LineMap backward(Key key) {
        return key.space.isSecondOrder()
                ? secondOrder(key).modes().backward()
                : galerkin(key.space).backward();
    }

    /** Returns what a derivative does to each mode, or the nearest to that if the modes do not diagonalise it. */
    double[] symbol(Key key, int order) {
        if (!key.space.isSecondOrder()) {
            return galerkin(key.space).symbol(order);
        }
        double[] symbol = secondOrder(key).modes().eigenvalues().clone();
        for (int i = 0; i < symbol.length; i++) {
            symbol[i] = order % 2 == 1 ? 0 : Math.pow(symbol[i], order / 2.0);
        }
        return symbol;
    }

    /** Has the closing of a solver, which may hold native memory, run with that of the system unless it is released before. */
    Runnable keep(Runnable closing) {
        open.add(closing);
        return closing;
    }

    void release(Runnable closing) {
        if (open.remove(closing)) {
            closing.run();
        }
    }

    @Override
    public void close() {
        open.forEach(Runnable::run);
        open.clear();
    }
}
