package dev.lobatto.fft.lines;

/** The cosine and sine transforms of length n, unnormalised as in FFTW. Each gives its entry T_kj. */
public enum TrigonometricKind implements SumKind {
    /** REDFT00: 2 cos(pi j k/(n-1)), halved at j = 0 and j = n-1. It needs n &gt;= 2. */
    DCT1,
    /** REDFT10: 2 cos(pi (j+1/2) k/n). */
    DCT2,
    /** REDFT01: 2 cos(pi j (k+1/2)/n), halved at j = 0. */
    DCT3,
    /** REDFT11: 2 cos(pi (j+1/2) (k+1/2)/n). */
    DCT4,
    /** RODFT00: 2 sin(pi (j+1) (k+1)/(n+1)). */
    DST1,
    /** RODFT10: 2 sin(pi (j+1/2) (k+1)/n). */
    DST2,
    /** RODFT01: 2 sin(pi (j+1) (k+1/2)/n), halved at j = n-1. */
    DST3,
    /** RODFT11: 2 sin(pi (j+1/2) (k+1/2)/n). */
    DST4
}
