package dev.lobatto.problem;

/** The time-stepping schemes. More may be added. */
public enum Scheme {
    /** {@link #ETDRK4} where the modes are uncoupled and nothing is constrained, {@link #PROJECTION} for a flow in a box unless the step or a size is adaptive, otherwise {@link #ARS443}. */
    AUTO,
    /** Implicit-explicit Euler; first order. */
    EULER,
    /** Low-storage third-order Runge-Kutta with Crank-Nicolson; second order, and leaves stiff modes undamped. */
    RK3CN,
    /** The two-stage implicit-explicit scheme of Ascher, Ruuth and Spiteri; second order. */
    ARS222,
    /** The four-stage implicit-explicit scheme of Ascher, Ruuth and Spiteri; third order. */
    ARS443,
    /** Crank-Nicolson with Adams-Bashforth; second order, and leaves stiff modes undamped. */
    CNAB2,
    /** Semi-implicit backward differences; second order. */
    SBDF2,
    /** Semi-implicit backward differences; third order. */
    SBDF3,
    /** Semi-implicit backward differences; fourth order. */
    SBDF4,
    /** Classical Runge-Kutta with every term explicit; fourth order. */
    RK4,
    /** The exponential Runge-Kutta scheme of Cox and Matthews; fourth order, and exact on the linear part. */
    ETDRK4,
    /** Strang splitting of the linear part, taken exactly, and the rest; second order. */
    STRANG,
    /** {@link #SBDF2}, with the pressure of a flow in a box found by an incremental projection; second order. */
    PROJECTION
}
