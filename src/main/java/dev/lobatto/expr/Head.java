package dev.lobatto.expr;

/** What a node of an {@link Expr} does with its arguments. */
public sealed interface Head
        permits Head.Arithmetic,
                Head.Parameter,
                Head.Time,
                Head.Coordinate,
                Head.Sampled,
                Head.Whole,
                Head.Derivative,
                Head.Integral,
                Head.Maximum,
                Head.Explicit,
                Head.Stepped,
                Function,
                Jet {
    /** Returns a number that tells this head from every other, the same in every run. */
    long code();

    /** Packs the kind of a head with what tells it from others of its kind. */
    static long code(int kind, long detail) {
        return detail << 4 | kind;
    }

    /** The two nodes that carry weights. */
    enum Arithmetic implements Head {
        /** A constant plus the arguments, each times its weight. With no arguments, a number. */
        SUM(0),
        /** The product of the arguments, each to the power of its weight. */
        PRODUCT(1);

        private final int detail;

        Arithmetic(int detail) {
            this.detail = detail;
        }

        @Override
        public long code() {
            return Head.code(0, detail);
        }
    }

    /** A parameter, by its position. */
    record Parameter(int index) implements Head {
        @Override
        public long code() {
            return Head.code(1, index);
        }
    }

    record Time() implements Head {
        @Override
        public long code() {
            return Head.code(2, 0);
        }
    }

    record Coordinate(int axis) implements Head {
        @Override
        public long code() {
            return Head.code(3, axis);
        }
    }

    /** A derivative of a series that interpolates values on the grid. Its first arguments are its positions, one for each axis. */
    sealed interface Sampled extends Head {
        /** Returns the set of axes along which the field varies. */
        int domain();

        Orders orders();

        /** Returns another derivative of the same field. */
        Sampled withOrders(Orders other);

        default int positions() {
            return Integer.bitCount(domain());
        }

        default int axisOf(int position) {
            int rest = domain();
            for (int i = 0; i < position; i++) {
                rest &= rest - 1;
            }
            return Integer.numberOfTrailingZeros(rest);
        }
    }

    /**
     * One part of a known field.
     *
     * @param index the position of the field among the problem's data
     * @param imaginary whether this is the imaginary part
     * @param timeOrder the order of the derivative in time, or {@link #STEADY}
     */
    record Known(int index, boolean imaginary, int domain, Orders orders, int timeOrder) implements Sampled {
        /** Marks a field that does not vary in time. */
        public static final int STEADY = -1;

        @Override
        public Known withOrders(Orders other) {
            return new Known(index, imaginary, domain, other, timeOrder);
        }

        @Override
        public long code() {
            return Head.code(
                    14,
                    (long) index << 33
                            | (long) (timeOrder - STEADY) << 25
                            | (long) orders.packed() << 1
                            | (imaginary ? 1 : 0));
        }
    }

    /**
     * What a function of the caller's returns. After the positions come its own arguments, each under a {@link Whole}.
     *
     * @param index the position of the function among the problem's
     * @param timed whether it is called at more than one time
     */
    record Call(String name, int index, int domain, Orders orders, boolean timed) implements Sampled {
        @Override
        public Call withOrders(Orders other) {
            return new Call(name, index, domain, other, timed);
        }

        @Override
        public long code() {
            return Head.code(11, (long) index << 33 | (long) orders.packed() << 1 | (timed ? 1 : 0));
        }
    }

    /** All values of the argument on the grid. They vary along no axis, so no position or derivative passes into them. */
    record Whole() implements Head {
        @Override
        public long code() {
            return Head.code(12, 0);
        }
    }

    /** A derivative that is not yet worked out, so that a flux can be differentiated after its transform. */
    record Derivative(Orders orders) implements Head {
        @Override
        public long code() {
            return Head.code(4, orders.packed());
        }
    }

    /** The integral of the argument along one axis. */
    record Integral(int axis) implements Head {
        @Override
        public long code() {
            return Head.code(5, axis);
        }
    }

    /** The largest value of the argument: anywhere if {@code betweenNodes}, and otherwise on the grid and the walls, which is cheaper. */
    record Maximum(boolean betweenNodes) implements Head {
        public Maximum() {
            this(false);
        }

        @Override
        public long code() {
            return Head.code(6, betweenNodes ? 0 : 1);
        }
    }

    /** The argument itself, which is constant but for jumps on breaks. The mark lasts only until the joins are known. */
    record Stepped() implements Head {
        @Override
        public long code() {
            return Head.code(10, 0);
        }
    }

    /** The argument itself, marked to stay out of implicit solves. */
    record Explicit() implements Head {
        @Override
        public long code() {
            return Head.code(7, 0);
        }
    }
}
