package dev.lobatto.io.netcdf;

/** The types of the variables that are written. Each fills whole words, so that no data needs padding. */
public enum NumberType {
    INT(4, Integer.BYTES),
    DOUBLE(6, Double.BYTES);

    final int code;
    final int bytes;

    NumberType(int code, int bytes) {
        this.code = code;
        this.bytes = bytes;
    }
}
