package dev.lobatto.fft.lanes;

/** The complex rows of one butterfly, {@code step} apart on two streams. The second may be {@link Frame#NONE}. */
record Rows(int real, int imaginary, int imaginaryShift, int step) {
    ComplexTerm load(PassDraft draft, int row) {
        Term re = Term.of(draft.code.load(real, row * step));
        return imaginary == Frame.NONE
                ? ComplexTerm.real(re)
                : new ComplexTerm(re, Term.of(draft.code.load(imaginary, row * step + imaginaryShift)));
    }

    void store(PassDraft draft, Butterflies butterflies, int row, ComplexTerm value) {
        draft.code.store(real, row * step, butterflies.value(value.re()));
        if (imaginary != Frame.NONE) {
            draft.code.store(imaginary, row * step + imaginaryShift, butterflies.value(value.im()));
        }
    }
}
