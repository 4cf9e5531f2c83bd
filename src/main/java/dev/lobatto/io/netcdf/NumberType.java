package dev.lobatto.io.netcdf;

import java.nio.ByteBuffer;

/** The types of the variables that are written. Each fills whole words, so that no data needs padding. */
public enum NumberType {
    INT(4, Integer.BYTES),
    FLOAT(5, Float.BYTES),
    DOUBLE(6, Double.BYTES);

    final int code;
    final int bytes;

    NumberType(int code, int bytes) {
        this.code = code;
        this.bytes = bytes;
    }

    void put(ByteBuffer buffer, double value) {
        switch (this) {
            case INT -> buffer.putInt((int) value);
            case FLOAT -> buffer.putFloat((float) value);
            case DOUBLE -> buffer.putDouble(value);
        }
    }

    double get(ByteBuffer buffer) {
        return switch (this) {
            case INT -> buffer.getInt();
            case FLOAT -> buffer.getFloat();
            case DOUBLE -> buffer.getDouble();
        };
    }
}
