package dev.lobatto.branch.trace;

import dev.lobatto.job.Snapshot;
import dev.lobatto.linalg.krylov.LinearOperator;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Equations in the unknowns y with x = D y, where D is diagonal. Its entries, the units, are powers of two, so nothing is
 * rounded. Rows need no units: matrices are equilibrated, and iterations are preconditioned on the left.
 */
final class ScaledEquations implements Equations {
    private static final String KEY = "atlas.units";

    private final Equations plain;
    private final double[] units;
    private final double[] argument;

    ScaledEquations(Equations plain) {
        this.plain = plain;
        this.units = new double[plain.size()];
        this.argument = new double[plain.size()];
        Arrays.fill(units, 1);
    }

    /** Returns the equations as they were given. */
    Equations plain() {
        return plain;
    }

    /** Takes other units, and returns whether they differ from those in use. */
    boolean adopt(double[] others) {
        boolean differ = !Arrays.equals(units, others);
        if (differ) {
            System.arraycopy(others, 0, units, 0, units.length);
            plain.measureIn(others);
        }
        return differ;
    }

    /** Takes or restores the units. A snapshot without them holds the unknowns as they were given. */
    void transfer(Snapshot snapshot) {
        if (snapshot.has(KEY)) {
            double[] stored = units.clone();
            snapshot.inPlace(KEY, stored);
            adopt(stored);
        }
    }

    /** Returns x for y, either of which may be followed by the parameter, or be empty. */
    double[] unscaled(double[] y) {
        double[] x = y.clone();
        for (int i = 0; i < Math.min(units.length, x.length); i++) {
            x[i] *= units[i];
        }
        return x;
    }

    /** Returns y for x. */
    double[] scaled(double[] x) {
        return divided(x.clone());
    }

    private double[] divided(double[] x) {
        for (int i = 0; i < units.length; i++) {
            x[i] /= units[i];
        }
        return x;
    }

    private double[] argument(double[] v) {
        for (int i = 0; i < units.length; i++) {
            argument[i] = units[i] * v[i];
        }
        return argument;
    }

    @Override
    public int size() {
        return units.length;
    }

    @Override
    public int[] unknownEnds() {
        return plain.unknownEnds();
    }

    @Override
    public void residual(double[] z, double[] rows) {
        plain.residual(unscaled(z), rows);
    }

    @Override
    public void parameterDerivative(double[] z, double[] rows) {
        plain.parameterDerivative(unscaled(z), rows);
    }

    @Override
    public void linearize(double[] z) {
        plain.linearize(unscaled(z));
    }

    @Override
    public void jacobian(double[] v, double[] rows) {
        plain.jacobian(argument(v), rows);
    }

    @Override
    public void mass(double[] v, double[] rows) {
        plain.mass(argument(v), rows);
    }

    @Override
    public boolean hasDynamics() {
        return plain.hasDynamics();
    }

    @Override
    public Optional<LinearOperator> preconditioner(double shift) {
        return plain.preconditioner(shift).map(inverse -> (rows, y) -> {
            inverse.apply(rows, y);
            divided(y);
        });
    }

    @Override
    public List<double[]> symmetries(double[] z, double stateScale) {
        return plain.symmetries(unscaled(z), stateScale).stream()
                .map(this::scaled)
                .toList();
    }

    @Override
    public boolean isConservative() {
        return plain.isConservative();
    }

    @Override
    public double[] drift(double[] direction) {
        return scaled(plain.drift(unscaled(direction)));
    }

    @Override
    public double[] signature(double[] z) {
        return scaled(plain.signature(unscaled(z)));
    }

    @Override
    public Stream<double[]> reflections() {
        return plain.reflections();
    }

    @Override
    public double roughness(double[] mode) {
        return plain.roughness(unscaled(mode));
    }

    @Override
    public boolean resolves(double[] z, double stateScale) {
        return plain.resolves(unscaled(z), stateScale);
    }

    @Override
    public Optional<String> flaw(double[] z, double stateScale) {
        return plain.flaw(unscaled(z), stateScale);
    }
}
