/*
 * Doubly periodic equations on 256 x 256 points, padded to 384 x 384, by rk3cn: plane turbulence:vorticity ANSWER
 *
 * The transforms along x skip the columns of zeros. Those along y and the product go one row at a time, so that the
 * grid never leaves the first cache. The equations are taken as they are written: five transforms, and three.
 */
#include "peer.h"

enum { N = 256, MODES = N / 2, POINTS = 384, STEPS = 100, MOST_INPUTS = 4 };

/* Rows of complex numbers, with a gap that keeps columns from sharing cache sets. */
enum { PITCH = MODES + 4, SIZE = POINTS * PITCH };

static const double DT = 2e-3;
static int vorticity, inputs;
static double answer, *keep[3], *gain[3], *inverse_laplacian, *row[MOST_INPUTS], *first;
static fftw_complex *state, *spectrum, *mixed[MOST_INPUTS], *product[2], *line, *first_spectrum;
static fftw_plan up_x, down_x, up_y, down_y, from_start;

static int wavenumber(int i) { return i < POINTS / 2 ? i : i - POINTS; }

static int is_kept(int i) { return abs(wavenumber(i)) < MODES; }

static fftw_complex *complexes(size_t count) { return (fftw_complex *)doubles(2 * count); }

static inline fftw_complex times_i(double factor, fftw_complex z) { return CMPLX(-factor * cimag(z), factor * creal(z)); }

/* Inputs 0 to 3 are w_x, w_y, psi_x and psi_y. The padding of the spectrum stays zero, since up_x keeps its input. */
static void synthesize_x(int input) {
    for (int i = 0; i < POINTS; i++) {
        if (!is_kept(i)) continue;
        fftw_complex *restrict to = spectrum + i * PITCH;
        const fftw_complex *restrict from = state + i * PITCH;
        const double *restrict inverse = inverse_laplacian + i * PITCH;
        double kx = wavenumber(i);
        switch (input) {
        case 0: for (int j = 0; j < MODES; j++) to[j] = times_i(kx, from[j]); break;
        case 1: for (int j = 0; j < MODES; j++) to[j] = times_i(j, from[j]); break;
        case 2: for (int j = 0; j < MODES; j++) to[j] = times_i(kx * inverse[j], from[j]); break;
        default: for (int j = 0; j < MODES; j++) to[j] = times_i(j * inverse[j], from[j]);
        }
    }
    fftw_execute_dft(up_x, spectrum, mixed[input]);
}

static void multiply_row(int i) {
    for (int input = 0; input < inputs; input++) {
        memcpy(line, mixed[input] + i * PITCH, MODES * sizeof *line);
        memset(line + MODES, 0, (POINTS / 2 + 1 - MODES) * sizeof *line);
        fftw_execute_dft_c2r(up_y, line, row[input]);
    }
    double *restrict wx = row[0], *restrict wy = row[1], *restrict px = row[2], *restrict py = row[3];
    if (vorticity) {
        for (int j = 0; j < POINTS; j++) wx[j] = px[j] * wy[j] - py[j] * wx[j];
    } else {
        for (int j = 0; j < POINTS; j++) wx[j] = -0.5 * (wx[j] * wx[j] + wy[j] * wy[j]);
    }
    fftw_execute(down_y);
    memcpy(mixed[0] + i * PITCH, line, MODES * sizeof *line);
}

static void stage(int s) {
    for (int input = 0; input < inputs; input++) synthesize_x(input);
    for (int i = 0; i < POINTS; i++) multiply_row(i);
    fftw_execute_dft(down_x, mixed[0], product[s % 2]);
    fftw_complex *restrict y = state, *restrict r = product[s % 2], *restrict before = product[1 - s % 2];
    const double *restrict p = keep[s], *restrict q = gain[s];
    for (int i = 0; i < POINTS; i++) {
        if (!is_kept(i)) continue;
        for (int at = i * PITCH; at < i * PITCH + MODES; at++) {
            y[at] = p[at] * y[at] + q[at] * (s == 0 ? r[at] : BETA[s] * r[at] + ZETA[s] * before[at]);
        }
    }
}

static void run(void) {
    for (int i = 0; i < N * N; i++) {
        double x = 2 * M_PI * (i / N) / N, y = 2 * M_PI * (i % N) / N;
        first[i] = (sin(x) * sin(y) + 0.5 * cos(2 * x + y) + 0.3 * sin(x - 3 * y)) / (N * N);
    }
    fftw_execute(from_start);
    for (int i = 0; i < POINTS; i++) {
        const fftw_complex *from = first_spectrum + (wavenumber(i) + N) % N * (MODES + 1);
        if (is_kept(i)) memcpy(state + i * PITCH, from, MODES * sizeof *state);
    }
    for (int step = 0; step < 3 * STEPS; step++) stage(step % 3);
    answer = 0;
    for (int i = 0; i < POINTS; i++) {
        for (int j = 0; j < MODES && is_kept(i); j++) {
            answer += (j ? 2 : 1) * creal(state[i * PITCH + j] * cexp(I * (wavenumber(i) + 2.0 * j)));
        }
    }
}

static void tabulate(double nu) {
    inverse_laplacian = doubles(SIZE);
    for (int s = 0; s < 3; s++) keep[s] = doubles(SIZE), gain[s] = doubles(SIZE);
    for (int at = 0; at < SIZE; at++) {
        double kx = wavenumber(at / PITCH), ky = at % PITCH, square = kx * kx + ky * ky;
        inverse_laplacian[at] = square == 0 ? 0 : 1 / square;
        for (int s = 0; s < 3; s++) {
            double h = FRACTION[s] * DT, a = -h * nu * square / 2;
            keep[s][at] = (1 + a) / (1 - a);
            gain[s][at] = h / (POINTS * POINTS) / (1 - a);
        }
    }
}

int main(int argc, char **argv) {
    if (argc != 3) fail("usage:", "plane turbulence:vorticity|turbulence:front ANSWER");
    vorticity = !strcmp(argv[1], "turbulence:vorticity");
    if (!vorticity && strcmp(argv[1], "turbulence:front")) fail("no workload is named", argv[1]);
    inputs = vorticity ? 4 : 2;
    tabulate(vorticity ? 0.001 : 0.05);
    for (int input = 0; input < MOST_INPUTS; input++) mixed[input] = complexes(SIZE), row[input] = doubles(POINTS);
    state = complexes(SIZE), spectrum = complexes(SIZE), product[0] = complexes(SIZE), product[1] = complexes(SIZE);
    line = complexes(POINTS / 2 + 1), first = doubles(N * N), first_spectrum = complexes(N * (MODES + 1));
    int n = POINTS;
    up_x = fftw_plan_many_dft(1, &n, MODES, spectrum, NULL, PITCH, 1, mixed[0], NULL, PITCH, 1, FFTW_BACKWARD,
                              FFTW_PATIENT | FFTW_PRESERVE_INPUT);
    down_x = fftw_plan_many_dft(1, &n, MODES, mixed[0], NULL, PITCH, 1, product[0], NULL, PITCH, 1, FFTW_FORWARD,
                                FFTW_PATIENT | FFTW_DESTROY_INPUT);
    up_y = fftw_plan_dft_c2r_1d(POINTS, line, row[0], FFTW_PATIENT);
    down_y = fftw_plan_dft_r2c_1d(POINTS, row[0], line, FFTW_PATIENT | FFTW_DESTROY_INPUT);
    from_start = fftw_plan_dft_r2c_2d(N, N, first, first_spectrum, FFTW_ESTIMATE);
    memset(spectrum, 0, SIZE * sizeof *spectrum);
    serve(run, STEPS, &answer, 1, argv[2]);
}
