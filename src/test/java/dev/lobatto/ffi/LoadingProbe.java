package dev.lobatto.ffi;

import dev.lobatto.fft.FftBackend;
import dev.lobatto.fft.PlanningEffort;
import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.TransformPlan;
import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.Eigensystem;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.plan.InvalidInputException;

/** What {@link LoadingTest} runs in a JVM of its own: it does each named task and prints the outcome. */
final class LoadingProbe {
    private LoadingProbe() {}

    public static void main(String[] tasks) {
        for (String task : tasks) {
            try {
                System.out.println(task + ": " + run(task));
            } catch (InvalidInputException e) {
                System.out.println(task + " refused: " + e.getMessage());
            }
        }
    }

    private static String run(String task) {
        return switch (task) {
            case "auto" -> transform(FftBackend.AUTO, PlanningEffort.QUICK);
            case "fftw" -> transform(FftBackend.FFTW, PlanningEffort.QUICK);
            case "measure" -> transform(FftBackend.FFTW, PlanningEffort.MEASURE);
            case "restore" -> Fftw.importWisdom(Fftw.exportWisdom()) + " " + Fftw.importWisdom("(fftw");
            case "describe" -> Fftw.describe() + " / " + Lapack.describe();
            case "small" -> dense(20);
            case "large" -> dense(330);
            case "eigen" ->
                String.valueOf(Eigensystem.ofReal(new double[] {3}, 1, false).real()[0]);
            default -> throw new IllegalArgumentException(task);
        };
    }

    private static String transform(FftBackend backend, PlanningEffort effort) {
        try (TransformPlan plan = Transform.of(TransformKind.REAL, 4).plan(backend, effort)) {
            return String.valueOf(plan.execute(new double[] {1, 2, 3, 4})[0]);
        }
    }

    private static String dense(int n) {
        double[] one = Matrices.identity(n);
        return String.valueOf((int)
                DenseLu.factor(MatrixProduct.multiply(one, one, n, n, n), n).inverse()[0]);
    }
}
