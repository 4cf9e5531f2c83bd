package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.batch.ComputeCluster;
import dev.lobatto.batch.checkpoint.ResultCodec;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Member m starts from its own field A_m cos x, which decays as exp(-nu t). */
class MemberDataTest {
    private static final String DECAY = """
            unknowns = ["u"]
            equations = ["dt(u) = nu*dxx(u)"]
            domain.x = { basis = "fourier", range = [0, "2*pi"], n = 8 }
            parameters.nu = 1
            data.f = "f.npy"
            initial.u = "f"
            time = { end = 1, step = 0.5, save_every = 0.5 }
            report.r = "u(x=0)"
            """;

    @TempDir
    Path folder;

    private ProblemFile withAmplitudes(double... amplitudes) throws IOException {
        byte[] header = ("{'descr': '<f8', 'fortran_order': False, 'shape': (" + amplitudes.length + ", 8)}")
                .getBytes(StandardCharsets.US_ASCII);
        ByteBuffer npy =
                ByteBuffer.allocate(10 + header.length + 64 * amplitudes.length).order(ByteOrder.LITTLE_ENDIAN);
        npy.put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) header.length)
                .put(header);
        for (int at = 0; at < 8 * amplitudes.length; at++) {
            npy.putDouble(amplitudes[at / 8] * Math.cos(at * Math.PI / 4));
        }
        Files.write(folder.resolve("f.npy"), npy.array());
        return ProblemFile.read(Run.write(folder, DECAY), List.of(), _ -> {});
    }

    @Test
    void aLeadingDimensionMakesMembersWithOrWithoutASweep() throws IOException {
        ProblemFile file = withAmplitudes(1, 5, 7);
        Run alone = Run.file(Run.write(folder, DECAY), folder.resolve("out")).ok();
        assertEquals(5 / Math.E, alone.number("/members/1/report/r"), 1e-13);
        Run swept = Run.solve(folder, DECAY + "sweep.nu = [1, 2, 3]\nsolver.tuning = \"throughput\"\n")
                .ok();
        assertEquals(7 * Math.exp(-3), swept.number("/members/2/report/r"), 1e-13);
        try (ClusterWorker worker = new ClusterWorker(file)) {
            var work = new ComputeCluster.Work(List.of(8), 0, 3, 1, 0, true, "", 0);
            var entries = new ResultCodec(file.problem())
                    .decode(worker.compute(work, 2, 3, () -> false).entries());
            assertEquals(7 / Math.E, entries.getFirst().solutions().getLast().report("r"), 1e-13);
        }
    }

    @Test
    void aCheckpointKnowsTheFieldsOfAllMembers() throws IOException {
        List<Double> reports = new ArrayList<>();
        Observer stopsOnce = new Observer() {
            @Override
            public void finished(Member member, List<Solution> saved) {
                reports.add(member.summary().report("r"));
            }

            @Override
            public boolean isCancelled() {
                return reports.size() == 1;
            }
        };
        Checkpoints checkpoints = Checkpoints.in(folder.resolve("run")).resume();
        try (PlannedFile plan = new PlannedFile(withAmplitudes(1, 5, 7), 1);
                PlannedFile changed = new PlannedFile(withAmplitudes(1, 5, 8), 1)) {
            assertThrows(CancellationException.class, () -> plan.execute(stopsOnce, checkpoints));
            String message = assertThrows(InvalidInputException.class, () -> changed.execute(stopsOnce, checkpoints))
                    .getMessage();
            assertTrue(message.contains("the members' values of data.f"), message);
            plan.execute(stopsOnce, checkpoints);
            assertEquals(4, reports.size());
            assertEquals(7 / Math.E, reports.getLast(), 1e-13);
        }
    }
}
