package dev.lobatto.fft.lanes;

/** A complex value in generated code. The operations here cost no instruction. */
record ComplexTerm(Term re, Term im) {
    static final ComplexTerm ZERO = new ComplexTerm(Term.ZERO, Term.ZERO);

    static ComplexTerm real(Term re) {
        return new ComplexTerm(re, Term.ZERO);
    }

    ComplexTerm times(double factor) {
        return new ComplexTerm(re.times(factor), im.times(factor));
    }

    ComplexTerm timesI() {
        return new ComplexTerm(im.times(-1), re);
    }

    ComplexTerm conjugate() {
        return new ComplexTerm(re, im.times(-1));
    }
}
