package dev.lobatto.problem;

import dev.lobatto.fft.FftBackend;
import dev.lobatto.plan.InvalidInputException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Choices that override the planner's. Immutable: each setter returns a changed copy. */
public final class Solver {
    /** How a steady problem is discretised and solved. One that does not apply is refused. More may be added. */
    public enum Method {
        /** The planner's choice. */
        AUTO,
        /** The residual is orthogonal to the basis. */
        GALERKIN,
        /** The residual vanishes on the grid, with coefficients as unknowns. */
        COLLOCATION,
        /** The residual vanishes on the grid, with grid values as unknowns. */
        NODAL,
        /** The last rows give way to the conditions. */
        TAU,
        /** The equation is integrated, which makes it sparse. */
        QUASI_INVERSE,
        /** The dense operator of each axis is diagonalised. */
        DIAGONALIZATION,
        /** Quasi-inverse matrix diagonalization. */
        QIMD,
        /** Preconditioned Krylov iteration. */
        ITERATIVE,
        /** Legendre-Galerkin, with the coefficients and the forcing interpolated at Chebyshev nodes. */
        CHEBYSHEV_LEGENDRE
    }

    /** How collocation on an interval treats derivatives. */
    public enum Form {
        /** Strong, unless the iteration or the preconditioner needs the weak form. */
        AUTO,
        /** The equation holds at the nodes. */
        STRONG,
        /** The equation is integrated by parts, and the Lobatto rule takes the integrals. */
        WEAK
    }

    /** The iteration of {@link Method#ITERATIVE} on an interval. */
    public enum Krylov {
        /** The planner's choice. */
        AUTO,
        /** Conjugate gradients, on the weak form made symmetric. */
        CG,
        /** Stabilised biconjugate gradients. */
        BICGSTAB,
        /** Generalised minimal residuals. */
        GMRES
    }

    /** The preconditioner of {@link Method#ITERATIVE} on an interval. */
    public enum Preconditioner {
        /** The planner's choice. */
        AUTO,
        /** Finite differences on the spectral nodes. */
        FINITE_DIFFERENCE,
        /** Linear elements between the nodes of the weak form. */
        FINITE_ELEMENT,
        /** The spectral operator with averaged coefficients. */
        CONSTANT_COEFFICIENT
    }

    /**
     * A factor sigma(k/K) on mode k of the K modes of each axis, in every result. In a time run with varying speeds, any
     * filter also damps the last modes of the periodic axes as the run goes.
     */
    public enum Filter {
        /** No filter. */
        NONE,
        /** exp(-36 eta^p), with p from {@link #filterOrder()}. */
        EXPONENTIAL,
        /** (1 + cos(pi eta)) / 2, of second order. */
        RAISED_COSINE,
        /** sin(pi eta) / (pi eta). */
        LANCZOS,
        /** 1 - eta, which never overshoots. */
        FEJER
    }

    /** How jumps in the solution are treated. */
    public enum Shocks {
        /** As a lack of resolution. */
        NONE,
        /** Found and shown without oscillations, on one Fourier axis. Results then have 16 n grid values. */
        ENO
    }

    /** How products are kept free of aliases. */
    public enum Dealias {
        /** The grid is padded for the degree of the product. */
        EXACT,
        /** The grid is padded by half. */
        THREE_HALVES,
        /** The top third of the modes is dropped. */
        TWO_THIRDS,
        /** Products are taken on the grid as it is. */
        NONE
    }

    /** What a plan is made for. The results agree to rounding. */
    public enum Tuning {
        /** Decided from the length of one execution. */
        AUTO,
        /** The first answer, soon: no code that needs warming up. */
        LATENCY,
        /** Many executions: vector code, whatever it costs to warm up. */
        THROUGHPUT
    }

    /** The numbers in which a time run on periodic axes takes its steps. */
    public enum Precision {
        /** 64-bit floating-point numbers, of about sixteen digits. */
        DOUBLE,
        /** 32-bit ones, of about seven digits. A vector holds twice as many. */
        SINGLE
    }

    private Method method = Method.AUTO;
    private Form form = Form.AUTO;
    private Krylov krylov = Krylov.AUTO;
    private Preconditioner preconditioner = Preconditioner.AUTO;
    private Filter filter = Filter.NONE;
    private int filterOrder = 16;
    private Shocks shocks = Shocks.NONE;
    private Dealias dealias = Dealias.EXACT;
    private FftBackend fft = FftBackend.AUTO;
    private OptionalDouble tolerance = OptionalDouble.empty();
    private Tuning tuning = Tuning.AUTO;
    private Precision precision = Precision.DOUBLE;
    private int threads = Runtime.getRuntime().availableProcessors();

    private Optional<Executor> executor = Optional.empty();

    private Solver() {}

    /** Returns the choices that leave everything to the planner. */
    public static Solver auto() {
        return new Solver();
    }

    /** Sets the method of a steady problem. */
    public Solver method(Method method) {
        return with(copy -> copy.method = Objects.requireNonNull(method, "method"));
    }

    /** Returns the method of a steady problem. */
    public Method method() {
        return method;
    }

    /** Sets the form of collocation on an interval. */
    public Solver form(Form form) {
        return with(copy -> copy.form = Objects.requireNonNull(form, "form"));
    }

    /** Returns the form of collocation on an interval. */
    public Form form() {
        return form;
    }

    /** Sets the iteration on an interval. */
    public Solver krylov(Krylov krylov) {
        return with(copy -> copy.krylov = Objects.requireNonNull(krylov, "krylov"));
    }

    /** Returns the iteration on an interval. */
    public Krylov krylov() {
        return krylov;
    }

    /** Sets the preconditioner on an interval. */
    public Solver preconditioner(Preconditioner preconditioner) {
        return with(copy -> copy.preconditioner = Objects.requireNonNull(preconditioner, "preconditioner"));
    }

    /** Returns the preconditioner on an interval. */
    public Preconditioner preconditioner() {
        return preconditioner;
    }

    /** Sets the rule for products. */
    public Solver dealias(Dealias dealias) {
        return with(copy -> copy.dealias = Objects.requireNonNull(dealias, "dealias"));
    }

    /** Returns the rule for products. */
    public Dealias dealias() {
        return dealias;
    }

    /** Sets the filter. */
    public Solver filter(Filter filter) {
        return with(copy -> copy.filter = Objects.requireNonNull(filter, "filter"));
    }

    /** Returns the filter. */
    public Filter filter() {
        return filter;
    }

    /** Sets the order p of the exponential filter, and of the damping in a time run; by default 16. */
    public Solver filterOrder(int filterOrder) {
        if (filterOrder < 2) {
            throw new InvalidInputException("solver.filter_order", "must be at least 2, but is " + filterOrder);
        }
        return with(copy -> copy.filterOrder = filterOrder);
    }

    /** Returns the order p of the exponential filter, and of the damping in a time run; by default 16. */
    public int filterOrder() {
        return filterOrder;
    }

    /** Sets the treatment of jumps. */
    public Solver shocks(Shocks shocks) {
        return with(copy -> copy.shocks = Objects.requireNonNull(shocks, "shocks"));
    }

    /** Returns the treatment of jumps. */
    public Shocks shocks() {
        return shocks;
    }

    /** Sets who computes the transforms. */
    public Solver fft(FftBackend fft) {
        return with(copy -> copy.fft = Objects.requireNonNull(fft, "fft"));
    }

    /** Returns who computes the transforms. */
    public FftBackend fft() {
        return fft;
    }

    /** Sets the relative accuracy at which iterations stop and an automatic size counts as resolved. */
    public Solver tolerance(double tolerance) {
        if (!(tolerance > 0 && tolerance < 1)) {
            throw new InvalidInputException("solver.tolerance", "must lie between 0 and 1, but is " + tolerance);
        }
        return with(copy -> copy.tolerance = OptionalDouble.of(tolerance));
    }

    /** Returns the tolerance, if one was set. */
    public OptionalDouble tolerance() {
        return tolerance;
    }

    /** Sets what plans are made for. */
    public Solver tuning(Tuning tuning) {
        return with(copy -> copy.tuning = Objects.requireNonNull(tuning, "tuning"));
    }

    /** Returns what plans are made for. */
    public Tuning tuning() {
        return tuning;
    }

    /** Sets the precision of a time run on periodic axes. Other jobs and other axes refuse all but the default. */
    public Solver precision(Precision precision) {
        return with(copy -> copy.precision = Objects.requireNonNull(precision, "precision"));
    }

    /** Returns the precision; by default {@link Precision#DOUBLE}. */
    public Precision precision() {
        return precision;
    }

    /** Sets the most threads that one execution may use. Results do not depend on it. */
    public Solver threads(int threads) {
        if (threads < 1) {
            throw new InvalidInputException("the number of threads must be at least 1, but is " + threads);
        }
        return with(copy -> copy.threads = threads);
    }

    /** Returns the most threads that one execution may use; by default one for each core. */
    public int threads() {
        return threads;
    }

    /**
     * Sets who runs the threads of a sweep beyond the calling one, which works too. The executor is never shut down, and
     * tasks that it starts late or never only cost speed.
     */
    public Solver executor(Executor executor) {
        return with(copy -> copy.executor = Optional.of(executor));
    }

    /** Returns the caller's executor; without one, an execution starts its own daemon threads and ends them. */
    public Optional<Executor> executor() {
        return executor;
    }

    private Solver with(Consumer<Solver> change) {
        Solver copy = new Solver();
        copy.method = method;
        copy.form = form;
        copy.krylov = krylov;
        copy.preconditioner = preconditioner;
        copy.dealias = dealias;
        copy.filter = filter;
        copy.filterOrder = filterOrder;
        copy.shocks = shocks;
        copy.fft = fft;
        copy.tolerance = tolerance;
        copy.tuning = tuning;
        copy.precision = precision;
        copy.threads = threads;
        copy.executor = executor;
        change.accept(copy);
        return copy;
    }

    /** Returns every setting by its name. */
    private Map<String, Object> settings() {
        Map<String, Object> settings = new LinkedHashMap<>();
        settings.put("method", method);
        settings.put("form", form);
        settings.put("krylov", krylov);
        settings.put("preconditioner", preconditioner);
        settings.put("filter", filter);
        settings.put("filterOrder", filterOrder);
        settings.put("shocks", shocks);
        settings.put("dealias", dealias);
        settings.put("fft", fft);
        tolerance.ifPresent(value -> settings.put("tolerance", value));
        settings.put("tuning", tuning);
        settings.put("precision", precision);
        settings.put("threads", threads);
        executor.ifPresent(value -> settings.put("executor", value));
        return settings;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Solver that && settings().equals(that.settings());
    }

    @Override
    public int hashCode() {
        return settings().hashCode();
    }

    @Override
    public String toString() {
        Map<String, Object> chosen = settings();
        chosen.entrySet().removeAll(auto().settings().entrySet());
        return chosen.isEmpty() ? "automatic solver" : "solver " + chosen;
    }
}
