package dev.lobatto.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.io.data.DataFile;
import dev.lobatto.io.data.GriddedData;
import dev.lobatto.io.text.NumberTable;
import dev.lobatto.io.text.TextFile;
import dev.lobatto.model.Model;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Time;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The parsers that we wrote. Each must take any bytes, and throw nothing but a {@link LobattoException}. */
enum Target {
    PROBLEM {
        @Override
        List<byte[]> seeds(Path folder) throws IOException {
            List<byte[]> seeds = new ArrayList<>();
            for (String name : List.of("burgers-sweep", "orr-sommerfeld", "rayleigh-benard", "boundary-layer")) {
                seeds.add(Files.readAllBytes(Path.of("examples", name + ".toml")));
            }
            return seeds;
        }

        @Override
        void parse(byte[] bytes, Path folder) throws IOException {
            Path file = Files.write(folder.resolve("problem.toml"), bytes);
            // Whatever file the text names, it is this one that is read.
            Model.of(ProblemFile.read(file, List.of(), _ -> {}, _ -> file).problem());
        }
    },
    EXPRESSION {
        @Override
        List<byte[]> seeds(Path folder) {
            return texts(
                    "dt(u) + u*dx(u) = a*lap(u) - explicit(u)/sqrt(2 + sin(x*t)^2);u(walls) = 0;max(abs(u))",
                    "dtt(u) = d(u, y, 2) + integ(u, y)*exp(-1e-3*y) + mean(u)**2;dn(u)(walls) = t;dxy(u)(x=1, y=a)");
        }

        @Override
        void parse(byte[] bytes, Path folder) {
            String[] parts = (new String(bytes, UTF_8) + ";u(walls) = 0;1").split(";", -1);
            Problem problem = Problem.builder()
                    .axis("x", Basis.fourier(4))
                    .axis("y", Basis.chebyshev(6))
                    .unknown("u")
                    .parameter("a", 0.5)
                    .equation(parts[0])
                    .condition(parts[1])
                    .report("r", parts[2])
                    .build();
            Lobatto.planEvolution(problem, Time.until(1).step(1)).close();
        }
    },
    CSV {
        @Override
        List<byte[]> seeds(Path folder) {
            return texts("title\n\nnu;Re\n0,5;1.000,5\n", "# nu,Re\n\"1e-3\",2\n", ",nu\n0,1\n");
        }

        @Override
        void parse(byte[] bytes, Path folder) {
            NumberTable.read(TextFile.decode(bytes, "members.csv", _ -> {}), Set.of("nu", "Re")::contains, _ -> {});
        }
    },
    DATA {
        @Override
        List<byte[]> seeds(Path folder) throws IOException {
            List<byte[]> seeds = new ArrayList<>();
            try (Stream<Path> files = Files.list(Path.of("src/test/resources/data"))) {
                for (Path file : files.sorted().toList()) {
                    seeds.add(Files.readAllBytes(file));
                }
            }
            return seeds;
        }

        @Override
        void parse(byte[] bytes, Path folder) throws IOException {
            Path file = Files.write(folder.resolve("data"), bytes);
            Map<String, Basis> axes = Map.of("x", Basis.of(Basis.Family.CHEBYSHEV));
            ((KnownValues) new GriddedData(DataFile.read(file, "u", List.of(), List.of("x")), axes).data())
                    .valuesOn(axes, false, new double[] {0.3});
        }
    },
    CHECKPOINT {
        @Override
        List<byte[]> seeds(Path folder) throws IOException {
            return List.of(StoredRun.state(folder));
        }

        @Override
        void parse(byte[] bytes, Path folder) throws IOException {
            StoredRun.resumeFrom(bytes, folder);
        }
    },
    SOLUTIONS {
        @Override
        List<byte[]> seeds(Path folder) {
            return List.of(StoredRun.solutions());
        }

        @Override
        void parse(byte[] bytes, Path folder) {
            StoredRun.readSolutions(bytes);
        }
    };

    /** Returns sound inputs. A folder is this target's own, and is seeded before anything is parsed in it. */
    abstract List<byte[]> seeds(Path folder) throws IOException;

    abstract void parse(byte[] bytes, Path folder) throws IOException;

    /** Returns whether the bytes were accepted. */
    boolean accepts(byte[] bytes, Path folder) throws IOException {
        try {
            parse(bytes, folder);
            return true;
        } catch (LobattoException refused) {
            return false;
        }
    }

    private static List<byte[]> texts(String... texts) {
        return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
    }
}
