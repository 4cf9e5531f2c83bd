package dev.lobatto.fft.lanes;

/** A complex value in generated code. The operations here cost no instruction. */
record ComplexValue(ScaledValue re, ScaledValue im) {
    static final ComplexValue ZERO = new ComplexValue(ScaledValue.ZERO, ScaledValue.ZERO);

    static ComplexValue real(ScaledValue re) {
        return new ComplexValue(re, ScaledValue.ZERO);
    }

    ComplexValue times(double factor) {
        return new ComplexValue(re.times(factor), im.times(factor));
    }

    ComplexValue timesI() {
        return new ComplexValue(im.times(-1), re);
    }

    ComplexValue conjugate() {
        return new ComplexValue(re, im.times(-1));
    }
}
