/*
 * The Taylor-Green vortex on 64^3 points, padded to 96^3, by rk3cn: space STEPS ANSWER
 *
 * The nonlinear term is u x curl u, nine transforms, and the pressure is a projection. No transform touches the padding.
 * Along x they go by slabs of one ky, together with the curl and the update. Along y and z they go by planes of one x.
 */
#include "peer.h"

enum { MODES = 32, POINTS = 96, KEPT = 2 * MODES - 1, PITCH = MODES + 4, SLAB = POINTS * PITCH, TIMED_STEPS = 5 };

static const double NU = 0.01, DT = 0.01;

/* state and before are [ky][kx][kz], mixed is [x][ky][kz], and a slab is [x or y][kz] with a gap after each row. */
enum { PLANE = KEPT * MODES + 4 };
static fftw_complex *state[3], *before[3], *mixed[6], *padded[6], *slab[6], *line;
static double *row[6];
static fftw_plan up_x, down_x, up_y, down_y, up_z, down_z;

static int wavenumber(int kept) { return kept < MODES ? kept : kept - KEPT; }

static int padded_row(int kept) { return kept < MODES ? kept : kept - KEPT + POINTS; }

static fftw_complex *complexes(size_t count) { return (fftw_complex *)doubles(2 * count); }

static inline fftw_complex times_i(fftw_complex z) { return CMPLX(-cimag(z), creal(z)); }

static void synthesize_x(int y) {
    for (int x = 0; x < KEPT; x++) {
        int at = (y * KEPT + x) * MODES, to = padded_row(x) * PITCH;
        double kx = wavenumber(x), ky = wavenumber(y);
#pragma GCC ivdep
        for (int z = 0; z < MODES; z++) {
            fftw_complex u = state[0][at + z], v = state[1][at + z], w = state[2][at + z];
            padded[0][to + z] = u, padded[1][to + z] = v, padded[2][to + z] = w;
            padded[3][to + z] = times_i(ky * w - (double)z * v);
            padded[4][to + z] = times_i((double)z * u - kx * w);
            padded[5][to + z] = times_i(kx * v - ky * u);
        }
    }
    for (int f = 0; f < 6; f++) fftw_execute_dft(up_x, padded[f], mixed[f] + y * MODES);
}

static void cross_row(int y) {
    for (int f = 0; f < 6; f++) {
        memcpy(line, slab[f] + y * PITCH, MODES * sizeof *line);
        memset(line + MODES, 0, (POINTS / 2 + 1 - MODES) * sizeof *line);
        fftw_execute_dft_c2r(up_z, line, row[f]);
    }
#pragma GCC ivdep
    for (int z = 0; z < POINTS; z++) {
        double u = row[0][z], v = row[1][z], w = row[2][z];
        row[0][z] = v * row[5][z] - w * row[4][z];
        row[1][z] = w * row[3][z] - u * row[5][z];
        row[2][z] = u * row[4][z] - v * row[3][z];
    }
    for (int f = 0; f < 3; f++) {
        fftw_execute_dft_r2c(down_z, row[f], line);
        memcpy(slab[f] + y * PITCH, line, MODES * sizeof *line);
    }
}

static void cross_plane(int x) {
    for (int f = 0; f < 6; f++) {
        for (int y = 0; y < KEPT; y++) {
            memcpy(padded[0] + padded_row(y) * PITCH, mixed[f] + x * PLANE + y * MODES, MODES * sizeof *line);
        }
        fftw_execute_dft(up_y, padded[0], slab[f]);
    }
    for (int y = 0; y < POINTS; y++) cross_row(y);
    for (int f = 0; f < 3; f++) {
        fftw_execute_dft(down_y, slab[f], slab[5]);
        for (int y = 0; y < KEPT; y++) {
            memcpy(mixed[f] + x * PLANE + y * MODES, slab[5] + padded_row(y) * PITCH, MODES * sizeof *line);
        }
    }
}

static void update(int y, int s) {
    for (int f = 0; f < 3; f++) fftw_execute_dft(down_x, mixed[f] + y * MODES, slab[f]);
    double h = FRACTION[s] * DT, now = h * BETA[s] / pow(POINTS, 3), then = h * ZETA[s] / pow(POINTS, 3);
    for (int x = 0; x < KEPT; x++) {
        int at = (y * KEPT + x) * MODES, from = padded_row(x) * PITCH;
        double kx = wavenumber(x), ky = wavenumber(y), across[2 * MODES], keep[2 * MODES], gain[2 * MODES];
        double *r[3], *u[3], *old[3];
        for (int f = 0; f < 3; f++) {
            r[f] = (double *)(slab[f] + from), u[f] = (double *)(state[f] + at), old[f] = (double *)(before[f] + at);
        }
#pragma GCC ivdep
        for (int i = 0; i < 2 * MODES; i++) {
            double kz = i >> 1, square = kx * kx + ky * ky + kz * kz, damping = h * NU * square / 2;
            across[i] = (kx * r[0][i] + ky * r[1][i] + kz * r[2][i]) / (square + 1e-200);
            gain[i] = 1 / (1 + damping), keep[i] = 1 - damping;
        }
        for (int f = 0; f < 3; f++) {
            double fixed = f == 0 ? kx : f == 1 ? ky : 0, rising = f == 2;
#pragma GCC ivdep
            for (int i = 0; i < 2 * MODES; i++) {
                double projected = r[f][i] - (fixed + rising * (i >> 1)) * across[i];
                u[f][i] = gain[i] * (keep[i] * u[f][i] + now * projected + then * old[f][i]);
                old[f][i] = projected;
            }
        }
    }
}

static void advance(int steps) {
    for (int s = 0; s < 3 * steps; s++) {
        for (int y = 0; y < KEPT; y++) synthesize_x(y);
        for (int x = 0; x < POINTS; x++) cross_plane(x);
        for (int y = 0; y < KEPT; y++) update(y, s % 3);
    }
}

static void run(void) { advance(TIMED_STEPS); }

int main(int argc, char **argv) {
    if (argc != 3) fail("usage:", "space STEPS ANSWER");
    for (int f = 0; f < 6; f++) {
        mixed[f] = complexes(POINTS * PLANE), padded[f] = complexes(SLAB), slab[f] = complexes(SLAB);
        row[f] = doubles(POINTS);
    }
    for (int f = 0; f < 3; f++) state[f] = complexes(KEPT * KEPT * MODES), before[f] = complexes(KEPT * KEPT * MODES);
    line = complexes(POINTS / 2 + 1);
    int n = POINTS, keeping = FFTW_PATIENT | FFTW_PRESERVE_INPUT, using = FFTW_PATIENT | FFTW_DESTROY_INPUT;
    up_x = fftw_plan_many_dft(1, &n, MODES, padded[0], NULL, PITCH, 1, mixed[0], NULL, PLANE, 1, FFTW_BACKWARD, keeping);
    down_x = fftw_plan_many_dft(1, &n, MODES, mixed[0], NULL, PLANE, 1, slab[0], NULL, PITCH, 1, FFTW_FORWARD, using);
    up_y = fftw_plan_many_dft(1, &n, MODES, padded[0], NULL, PITCH, 1, slab[0], NULL, PITCH, 1, FFTW_BACKWARD, keeping);
    down_y = fftw_plan_many_dft(1, &n, MODES, slab[0], NULL, PITCH, 1, slab[5], NULL, PITCH, 1, FFTW_FORWARD, using);
    up_z = fftw_plan_dft_c2r_1d(POINTS, line, row[0], FFTW_PATIENT);
    down_z = fftw_plan_dft_r2c_1d(POINTS, row[0], line, using);
    memset(padded[0], 0, SLAB * sizeof *line);

    /* u = sin x cos y cos z and v = -cos x sin y cos z have the modes (+-1, +-1, 1). */
    for (int corner = 0; corner < 4; corner++) {
        int x = corner & 1 ? KEPT - 1 : 1, y = corner & 2 ? KEPT - 1 : 1, at = (y * KEPT + x) * MODES + 1;
        state[0][at] = -0.125 * I * wavenumber(x), state[1][at] = 0.125 * I * wavenumber(y);
    }
    advance(atoi(argv[1]));
    double energy = 0;
    for (int f = 0; f < 3; f++) {
        for (int at = 0; at < KEPT * KEPT * MODES; at++) energy += pow(cabs(state[f][at]), 2) / (at % MODES ? 1 : 2);
    }
    serve(run, TIMED_STEPS, &energy, 1, argv[2]);
}
