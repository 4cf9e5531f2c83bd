/*
 * Batches by ETDRK4 (Cox and Matthews, 2002), which is Lobatto's default for them: exponential burgers|cubic ANSWER
 *
 * burgers has 256 points, padded to 384. cubic is the Allen-Cahn equation on 64 x 64 points, padded to 128 x 128; its
 * transforms along x skip the columns of zeros, and those along y go one row at a time. Each stage is one vectorised loop.
 */
#include "peer.h"

enum { LINE = 384, LINE_MODES = 128, SIDE = 128, SIDE_MODES = 32, PITCH = SIDE_MODES + 2, MOST_MEMBERS = 32 };

static int cubic, members, steps;
static double dt, least, most, answer[MOST_MEMBERS];

/* The stretches of doubles that hold kept modes. All spectra and tables share the padded layout. */
static int stretches, from[2], to[2], size;
static double *u, *a, *input, *term, *first, *middle, *half, *whole, *halfway, *f1, *f2, *f3;
static double *grid, *mixed, *line;
static fftw_plan up_x, down_x, up, down;

static int wavenumber(int row) { return row < SIDE / 2 ? row : row - SIDE; }

/* Returns the sum over j of z^j / (j + k)!. */
static double phi(int k, double z) {
    double sum = 1;
    if (fabs(z) < 1) {
        for (int j = 18; j > 0; j--) sum = 1 + sum * z / (j + k);
        return sum / (k == 3 ? 6 : k);
    }
    return k == 1 ? expm1(z) / z : (phi(k - 1, z) - 1.0 / (k - 1)) / z;
}

/* The weights hold the factor of the nonlinear term, which for Burgers also exchanges the parts of a mode. */
static void tabulate(double nu) {
    for (int s = 0; s < stretches; s++) {
        for (int i = from[s]; i < to[s]; i += 2) {
            double kx = cubic ? wavenumber(i / 2 / PITCH) : 0, ky = cubic ? i / 2 % PITCH : i / 2;
            double z = dt * (cubic - nu * (kx * kx + ky * ky)), p1 = phi(1, z), p2 = phi(2, z), p3 = phi(3, z);
            double decay = exp(z / 2), midway = phi(1, z / 2) / 2;
            for (int part = 0; part < 2; part++) {
                double scale = dt * (cubic ? -(ky < SIDE_MODES) / (double)(SIDE * SIDE) : (part ? -ky : ky) / 2 / LINE);
                half[i + part] = decay, whole[i + part] = decay * decay, halfway[i + part] = scale * midway;
                f1[i + part] = scale * (p1 - 3 * p2 + 4 * p3);
                f2[i + part] = scale * (2 * p2 - 4 * p3);
                f3[i + part] = scale * (4 * p3 - p2);
            }
        }
    }
}

static void evaluate(void) {
    double *restrict values = grid;
    if (!cubic) {
        memset(input + 2 * LINE_MODES, 0, (LINE + 2 - 2 * LINE_MODES) * sizeof *input);
        fftw_execute(up);
        for (int j = 0; j < LINE; j++) values[j] *= values[j];
        fftw_execute(down);
        return;
    }
    fftw_execute(up_x);
    for (int row = 0; row < SIDE; row++) {
        memcpy(line, mixed + 2 * PITCH * row, 2 * SIDE_MODES * sizeof *line);
        memset(line + 2 * SIDE_MODES, 0, (SIDE + 2 - 2 * SIDE_MODES) * sizeof *line);
        fftw_execute(up);
        for (int j = 0; j < SIDE; j++) values[j] *= values[j] * values[j];
        fftw_execute(down);
        memcpy(mixed + 2 * PITCH * row, line, 2 * SIDE_MODES * sizeof *line);
    }
    fftw_execute(down_x);
}

static inline __attribute__((always_inline)) void stage(int number, int swap) {
    evaluate();
    for (int s = 0; s < stretches; s++) {
        int end = to[s];
#pragma GCC ivdep
        for (int pair = from[s]; pair < end; pair += 2) {
            for (int part = 0; part < 2; part++) {
                int i = pair + part;
                double n = term[pair + (part ^ swap)];
                if (number == 0) first[i] = n, input[i] = a[i] = half[i] * u[i] + halfway[i] * n;
                if (number == 1) middle[i] = n, input[i] = half[i] * u[i] + halfway[i] * n;
                if (number == 2) middle[i] += n, input[i] = half[i] * a[i] + halfway[i] * (2 * n - first[i]);
                if (number == 3) input[i] = u[i] = whole[i] * u[i] + f1[i] * first[i] + f2[i] * middle[i] + f3[i] * n;
            }
        }
    }
}

/* The starts are sin(x), and sin(x) sin(y)/2 + 0.3 cos(2x + y). */
static void start(void) {
    fftw_complex *modes = memset(u, 0, size * sizeof *u);
    if (cubic) modes[PITCH + 1] = -0.125, modes[(SIDE - 1) * PITCH + 1] = 0.125, modes[2 * PITCH + 1] = 0.15;
    else modes[1] = -0.5 * I;
    memcpy(input, u, size * sizeof *u);
}

static double probe(void) {
    double sum = 0;
    for (int s = 0; s < stretches; s++) {
        for (int i = from[s] / 2; i < to[s] / 2; i++) {
            int ky = cubic ? i % PITCH : i;
            double phase = cubic ? wavenumber(i / PITCH) + 2.0 * ky : 2.5 * ky;
            sum += (ky ? 2 : 1) * creal(((fftw_complex *)u)[i] * cexp(I * phase));
        }
    }
    return sum;
}

static void run(void) {
    for (int member = 0; member < members; member++) {
        tabulate(least + (most - least) * member / (members - 1));
        start();
        for (int step = 0; step < steps; step++) {
            if (cubic) stage(0, 0), stage(1, 0), stage(2, 0), stage(3, 0);
            else stage(0, 1), stage(1, 1), stage(2, 1), stage(3, 1);
        }
        answer[member] = probe();
    }
}

int main(int argc, char **argv) {
    if (argc != 3) fail("usage:", "exponential burgers|cubic ANSWER");
    cubic = !strcmp(argv[1], "cubic");
    if (!cubic && strcmp(argv[1], "burgers")) fail("no equation is named", argv[1]);
    size = cubic ? 2 * SIDE * PITCH : LINE + 2;
    double **arrays[] = {&u, &a, &input, &term, &first, &middle, &half, &whole, &halfway, &f1, &f2, &f3, &mixed};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) *arrays[i] = doubles(size);
    grid = doubles(LINE), line = doubles(SIDE + 2);
    if (cubic) {
        members = 2, steps = 200, dt = 0.01, least = 0.05, most = 0.1;
        stretches = 2, to[0] = 2 * PITCH * SIDE_MODES, from[1] = 2 * PITCH * (SIDE - SIDE_MODES + 1), to[1] = size;
        int n = SIDE;
        fftw_complex *wide = (fftw_complex *)mixed;
        up_x = fftw_plan_many_dft(1, &n, SIDE_MODES, (fftw_complex *)input, NULL, PITCH, 1, wide, NULL, PITCH, 1,
                                  FFTW_BACKWARD, FFTW_PATIENT | FFTW_PRESERVE_INPUT);
        down_x = fftw_plan_many_dft(1, &n, SIDE_MODES, wide, NULL, PITCH, 1, (fftw_complex *)term, NULL, PITCH, 1,
                                    FFTW_FORWARD, FFTW_PATIENT | FFTW_DESTROY_INPUT);
        up = fftw_plan_dft_c2r_1d(SIDE, (fftw_complex *)line, grid, FFTW_PATIENT);
        down = fftw_plan_dft_r2c_1d(SIDE, grid, (fftw_complex *)line, FFTW_PATIENT | FFTW_DESTROY_INPUT);
    } else {
        members = 8, steps = 4000, dt = 2.5e-4, least = 0.02, most = 0.1;
        stretches = 1, to[0] = 2 * LINE_MODES;
        up = fftw_plan_dft_c2r_1d(LINE, (fftw_complex *)input, grid, FFTW_PATIENT);
        down = fftw_plan_dft_r2c_1d(LINE, grid, (fftw_complex *)term, FFTW_PATIENT | FFTW_DESTROY_INPUT);
    }
    memset(term, 0, size * sizeof *term);
    run();
    double ends[] = {answer[0], answer[members - 1]};
    serve(run, (double)members * steps, ends, 2, argv[2]);
}
