package dev.lobatto.linalg.newton;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Shows one system as the only lane. It can be pointed at another, so that a solve allocates nothing. */
final class OneLane<E extends Exception> implements LaneSystems<E> {
    private @Nullable NonlinearSystem<E> system;
    private double residual;
    private boolean regular;

    OneLane<E> of(NonlinearSystem<E> shown) {
        system = shown;
        return this;
    }

    private NonlinearSystem<E> system() {
        return Objects.requireNonNull(system);
    }

    @Override
    public void evaluate(double[] x) throws E {
        residual = system().residual(x);
    }

    @Override
    public double residual(int lane) {
        return residual;
    }

    @Override
    public void linearize(double[] x) throws E {
        system().linearize(x);
    }

    @Override
    public void solve(double[] x, double[] correction) throws E {
        regular = system().solve(x, correction);
    }

    @Override
    public boolean isRegular(int lane) {
        return regular;
    }

    @Override
    public double size(double[] correction, double[] x, int lane) throws E {
        return system().size(correction, x);
    }

    @Override
    public double norm(double[] correction, int lane) {
        return system().norm(correction);
    }

    @Override
    public void moved(double[] x, double[] correction, int lane) throws E {
        system().moved(x, correction);
    }
}
