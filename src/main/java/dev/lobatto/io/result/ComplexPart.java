package dev.lobatto.io.result;

import dev.lobatto.field.Complex;
import dev.lobatto.field.Field;
import java.util.List;

/** A real number of a result: neither NetCDF nor CSV has complex ones. */
enum ComplexPart {
    WHOLE("", ""),
    REAL("_re", "real part of "),
    IMAGINARY("_im", "imaginary part of ");

    private final String suffix;
    private final String description;

    ComplexPart(String suffix, String description) {
        this.suffix = suffix;
        this.description = description;
    }

    static List<ComplexPart> all(boolean complex) {
        return complex ? List.of(REAL, IMAGINARY) : List.of(WHOLE);
    }

    String name(String whole) {
        return UniqueNames.plain(whole) + suffix;
    }

    String describe(String whole) {
        return description + whole;
    }

    double of(Complex number) {
        return this == IMAGINARY ? number.im() : number.re();
    }

    Field of(Field field) {
        return this == IMAGINARY ? field.imaginary() : field.real();
    }
}
