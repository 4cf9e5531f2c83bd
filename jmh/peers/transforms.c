/*
 * Forward transforms, each contiguous, which is FFTW's fastest layout: transforms real:384:16|complex:512x512:1 ANSWER
 *
 * The last number is that of the transforms in a batch. Plans are patient, and are kept in a file beside the program.
 */
#include "peer.h"

static fftw_plan plan;

static void run(void) { fftw_execute(plan); }

int main(int argc, char **argv) {
    if (argc != 3 || !strchr(argv[1], ':')) fail("usage:", "transforms real|complex:SHAPE:MEMBERS ANSWER");
    int real = argv[1][0] == 'r', shape[3], rank = 0, points = 1;
    char *text = strchr(argv[1], ':'), wisdom[4096];
    do points *= shape[rank++] = strtol(text + 1, &text, 10);
    while (*text == 'x' && rank < 3);
    int members = atoi(text + 1), modes = real ? points / shape[rank - 1] * (shape[rank - 1] / 2 + 1) : points;
    long length = (long)members * points * (real ? 1 : 2);
    double *input = doubles(length), *output = doubles(2L * members * modes);
    fftw_complex *spectra = (fftw_complex *)output;
    snprintf(wisdom, sizeof wisdom, "%s.wisdom", argv[0]);
    fftw_import_wisdom_from_filename(wisdom);
    plan = real ? fftw_plan_many_dft_r2c(rank, shape, members, input, NULL, 1, points, spectra, NULL, 1, modes, FFTW_PATIENT)
                : fftw_plan_many_dft(rank, shape, members, (fftw_complex *)input, NULL, 1, points, spectra, NULL, 1, points,
                                     FFTW_FORWARD, FFTW_PATIENT);
    fftw_export_wisdom_to_filename(wisdom);
    for (long i = 0; i < length; i++) input[i] = (i * i * 7 + i * 3571) % 1024 / 1024.0 - 0.5;
    serve(run, members, output, 2L * members * modes, argv[2]);
}
