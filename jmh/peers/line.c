/*
 * Periodic equations on 256 points by rk3cn, one member after another: line batch:burgers ANSWER
 *
 * Each stage takes the fewest transforms that the equation allows, with patient plans on aligned arrays. All divisions
 * and wavenumbers are in tables, and one vectorised loop updates the state and refills the padded spectrum.
 */
#include "peer.h"

enum { N = 256, MODES = N / 2, STEPS = 4000, MOST_MEMBERS = 32, MOST_POINTS = 512 };
enum model { BURGERS, KURAMOTO, GRAY_SCOTT };

static enum model model;
static int members, fields, points;
static double length, dt, least, most, answer[MOST_MEMBERS];

/* Spectra are (real, imaginary) pairs, and the tables repeat each entry to match. */
static double *state[2], *padded[2], *grid[2], *product[2], *keep[2][3], *gain[2][3];
static fftw_plan to_grid, to_modes, from_start;

static double linear(int field, double k, double nu) {
    if (model == GRAY_SCOTT) return field == 0 ? -2 * nu * k * k - 0.04 : -nu * k * k - 0.1;
    return model == BURGERS ? -nu * k * k : k * k - nu * k * k * k * k;
}

static double start(int field, double x) {
    if (model == GRAY_SCOTT) return field == 0 ? 1 - 0.5 * exp(4 * (cos(x - 3) - 1)) : 0.25 * exp(4 * (cos(x - 3) - 1));
    return model == BURGERS ? sin(x) : cos(x / 16) * (1 + sin(x / 16));
}

static void prepare(int field, double nu) {
    for (int j = 0; j < N; j++) grid[0][j] = start(field, length * j / N) / N;
    fftw_execute(from_start);
    for (int i = 0; i < 2 * MODES; i++) {
        double k = 2 * M_PI / length * (i / 2);
        /* -i k/2 takes the transform of u^2 to that of -u u_x; the update exchanges the parts. */
        double factor = model == GRAY_SCOTT ? (field == 0 ? -1 : 1) : (i % 2 == 0 ? k / 2 : -k / 2);
        state[field][i] = padded[field][i] = product[0][i];
        for (int s = 0; s < 3; s++) {
            double h = FRACTION[s] * dt, a = h * linear(field, k, nu) / 2;
            keep[field][s][i] = (1 + a) / (1 - a);
            gain[field][s][i] = h * factor / points / (1 - a);
        }
    }
}

static inline void update(double *restrict y, double *restrict copy, const double *restrict p, const double *restrict q,
                          const double *restrict r, const double *restrict before, int s, int swap) {
    for (int i = 0; i < 2 * MODES; i += 2) {
        double re = r[i], im = r[i + 1];
        if (s > 0) {
            re = BETA[s] * re + ZETA[s] * before[i];
            im = BETA[s] * im + ZETA[s] * before[i + 1];
        }
        copy[i] = y[i] = p[i] * y[i] + q[i] * (swap ? im : re);
        copy[i + 1] = y[i + 1] = p[i + 1] * y[i + 1] + q[i + 1] * (swap ? re : im);
    }
}

static inline void stage(int s) {
    for (int field = 0; field < fields; field++) {
        /* The backward transform destroys its input, padding included. */
        memset(padded[field] + 2 * MODES, 0, (points + 2 - 2 * MODES) * sizeof(double));
        fftw_execute_dft_c2r(to_grid, (fftw_complex *)padded[field], grid[field]);
    }
    double *restrict u = grid[0], *restrict v = grid[1], *r = product[s % 2], *before = product[1 - s % 2];
    if (model == GRAY_SCOTT) {
        for (int j = 0; j < points; j++) u[j] *= v[j] * v[j];
    } else {
        for (int j = 0; j < points; j++) u[j] *= u[j];
    }
    fftw_execute_dft_r2c(to_modes, u, (fftw_complex *)r);
    if (model == GRAY_SCOTT) {
        /* The constant feed joins the mean of the product, for u alone. */
        update(state[1], padded[1], keep[1][s], gain[1][s], r, before, s, 0);
        update(state[0], padded[0], keep[0][s], gain[0][s], r, before, s, 0);
        padded[0][0] = state[0][0] -= gain[0][s][0] * 0.04 * points * (BETA[s] + ZETA[s]);
    } else {
        update(state[0], padded[0], keep[0][s], gain[0][s], r, before, s, 1);
    }
}

static void run(void) {
    for (int member = 0; member < members; member++) {
        for (int field = 0; field < fields; field++) prepare(field, least + (most - least) * member / (MOST_MEMBERS - 1));
        for (int step = 0; step < STEPS; step++) {
            stage(0);
            stage(1);
            stage(2);
        }
        answer[member] = state[0][0];
        for (int k = 1; k < MODES; k++) {
            answer[member] += 2 * creal(((fftw_complex *)state[0])[k] * cexp(I * 2 * M_PI / length * k * 2.5));
        }
    }
}

int main(int argc, char **argv) {
    if (argc != 3 || !strchr(argv[1], ':')) fail("usage:", "line batch:MODEL|single:MODEL ANSWER");
    const char *name = strchr(argv[1], ':') + 1;
    members = argv[1][0] == 'b' ? MOST_MEMBERS : 1;
    fields = 1, points = 384, length = 2 * M_PI;
    if (!strcmp(name, "burgers")) {
        model = BURGERS, dt = 2.5e-4, least = 0.02, most = 0.1;
    } else if (!strcmp(name, "kuramoto")) {
        model = KURAMOTO, dt = 2.5e-3, least = 0.8, most = 1.2, length *= 16;
    } else if (!strcmp(name, "gray-scott")) {
        model = GRAY_SCOTT, dt = 0.025, least = 5e-4, most = 1e-3, fields = 2, points = MOST_POINTS;
    } else {
        fail("no equation is named", name);
    }
    for (int i = 0; i < 2; i++) {
        state[i] = doubles(2 * MODES);
        padded[i] = doubles(points + 2);
        grid[i] = doubles(points);
        product[i] = doubles(points + 2);
        for (int s = 0; s < 3; s++) keep[i][s] = doubles(2 * MODES), gain[i][s] = doubles(2 * MODES);
    }
    to_grid = fftw_plan_dft_c2r_1d(points, (fftw_complex *)padded[0], grid[0], FFTW_PATIENT);
    to_modes = fftw_plan_dft_r2c_1d(points, grid[0], (fftw_complex *)product[0], FFTW_PATIENT | FFTW_DESTROY_INPUT);
    from_start = fftw_plan_dft_r2c_1d(N, grid[0], (fftw_complex *)product[0], FFTW_ESTIMATE);
    serve(run, (double)members * STEPS, answer, members, argv[2]);
}
