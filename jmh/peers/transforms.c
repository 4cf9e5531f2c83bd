/* A batch of forward transforms, each contiguous, which is FFTW's fastest layout: transforms real:384 ANSWER */
#include "peer.h"

enum { MEMBERS = 16 };

static fftw_plan plan;

static void run(void) { fftw_execute(plan); }

int main(int argc, char **argv) {
    if (argc != 3 || !strchr(argv[1], ':')) fail("usage:", "transforms real:N|complex:N ANSWER");
    int real = argv[1][0] == 'r', n = atoi(strchr(argv[1], ':') + 1), modes = real ? n / 2 + 1 : n;
    long length = (long)MEMBERS * n * (real ? 1 : 2);
    double *input = doubles(length), *output = doubles(2 * MEMBERS * modes);
    fftw_complex *spectra = (fftw_complex *)output;
    plan = real ? fftw_plan_many_dft_r2c(1, &n, MEMBERS, input, NULL, 1, n, spectra, NULL, 1, modes, FFTW_PATIENT)
                : fftw_plan_many_dft(1, &n, MEMBERS, (fftw_complex *)input, NULL, 1, n, spectra, NULL, 1, n,
                                     FFTW_FORWARD, FFTW_PATIENT);
    for (long i = 0; i < length; i++) input[i] = (i * i * 7 + i * 3571) % 1024 / 1024.0 - 0.5;
    serve(run, MEMBERS, output, 2 * MEMBERS * modes, argv[2]);
}
