package dev.lobatto.io.data;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.cli.Run;
import dev.lobatto.io.netcdf.Dimension;
import dev.lobatto.io.netcdf.Header;
import dev.lobatto.io.netcdf.NetcdfWriter;
import dev.lobatto.io.netcdf.NumberType;
import dev.lobatto.io.netcdf.OutputVariable;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.DatasetCreationOptions;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each file holds sin(2 pi x), with x as its last dimension, so the report is 1, and 0 if the field is transposed. */
class DataSourcesTest {
    private static final String PROBLEM = """
            unknowns = ["u"]
            equations = ["u = b"]
            domain.x = { basis = "fourier", range = [0, 1], n = 4 }
            domain.y = { basis = "fourier", range = [0, 1], n = 4 }
            report.one = "u(x=0.25, y=0)"
            data.b = "%s"
            """;
    private static final double[] WAVE = {0, 1, 0, -1};

    @TempDir
    Path folder;

    private Run solve(String source) {
        return Run.solve(folder, PROBLEM.formatted(source));
    }

    /** A dimension is written as its name, or as name:direction. */
    private Run netcdf(String dimensions, Consumer<OutputVariable> describe) throws IOException {
        Header header = new Header();
        List<Dimension> shape = Arrays.stream(dimensions.split(" ", -1))
                .map(text -> {
                    String[] words = text.split(":", -1);
                    Dimension dimension = new Dimension(words[0], 4);
                    var scale = header.add(words[0], NumberType.DOUBLE, dimension, new double[] {0, 0.25, 0.5, 0.75});
                    if (words.length > 1) {
                        scale.attributes().put("axis", words[1]);
                    }
                    return dimension;
                })
                .toList();
        OutputVariable b = header.add("b", NumberType.DOUBLE, shape);
        describe.accept(b);
        try (NetcdfWriter writer = new NetcdfWriter(folder.resolve("f.nc"), header)) {
            writer.write(
                    b, 0, IntStream.range(0, 16).mapToDouble(i -> WAVE[i % 4]).toArray());
        }
        return Run.solve(folder, PROBLEM.formatted("f.nc"), "domain.x.n=16", "domain.y.n=16");
    }

    @ParameterizedTest
    @CsvSource({
        "y x,1,",
        "Y X,1,",
        "lat:Y lon:X,1,",
        "row X,1,",
        "a:Y x,1,",
        "p q,0,",
        "lon lat,0,",
        "lat lon,0,dimension-order",
        "ny nx,0,dimension-order"
    })
    void dimensionsMeetAxesByNameThenDirectionThenPosition(String dimensions, double one, String warning)
            throws IOException {
        Run run = netcdf(dimensions, _ -> {});
        assertEquals(one, run.report("one"), 1e-14);
        assertEquals(warning == null ? List.of() : List.of(warning), run.warnings());
    }

    @ParameterizedTest
    @CsvSource({"valid_range,-0.5 0.5,8", "valid_min,0,4", "valid_max,-0.5,12"})
    void valuesOutsideTheValidRangeAreMissing(String attribute, String bounds, int count) throws IOException {
        double[] numbers = Arrays.stream(bounds.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        netcdf("y x", b -> b.attributes().put(attribute, numbers))
                .ends(2, "line 6", "data.b", count + " of its values are missing");
    }

    @Test
    void theValidRangeHoldsItsEndsAndComesBeforeScaling() throws IOException {
        Run run =
                netcdf("y x", b -> b.attributes().put("valid_range", -1.0, 1.0).put("scale_factor", 5.0));
        assertEquals(5, run.report("one"), 1e-14);
    }

    @Test
    void aRecordIsReadFromAGroupWhateverItsChunks() {
        double[][][] series = new double[5][4][4];
        for (int i = 0; i < 80; i++) {
            int record = i / 16;
            series[record][i / 4 % 4][i % 4] = record * WAVE[i % 4];
        }
        try (WritableHdfFile file = HdfFile.write(folder.resolve("12:30.h5"))) {
            WritableGroup tasks = file.putGroup("tasks");
            var chunks = DatasetCreationOptions.builder()
                    .chunkDimensions(2, 3, 3)
                    .deflate()
                    .build();
            for (var dataset : List.of(tasks.putDataset("b", series), tasks.putDataset("c", series, chunks))) {
                dataset.putAttribute("DIMENSION_LABELS", new String[] {"t", "y", "x"});
            }
        }
        assertEquals(4, solve("12:30.h5").report("one"), 1e-14);
        assertEquals(2, solve("12:30.h5:/tasks/b[2]").report("one"), 1e-14);
        assertEquals(4, solve("12:30.h5:tasks/c").report("one"), 1e-14);
        assertEquals(3, solve("12:30.h5:c[-2]").report("one"), 1e-14);
        solve("12:30.h5:tasks/pressure").ends(2, "line 6", "there is no variable");
        solve("12:30.h5:b[-1, :, :]").ends(2, "line 6", "must list whole numbers");
        solve("other.h5:tasks/b").ends(2, "line 6", "other.h5: cannot be read: there is no such file");
    }

    @Test
    void aMembersFileMayHaveRemarksAndAnotherLetterCase() throws IOException {
        String sweep = """
                unknowns = ["u"]
                equations = ["u = nu + Re + a*A"]
                parameters = { nu = 0, Re = 0, a = 0, A = 0, Ab = 0, aB = 0 }
                report.u = "u"
                sweep.file = "members.csv"
                """;
        Path members = folder.resolve("members.csv");
        Files.writeString(members, "NU,re,a,A,remark\n1,20,3,100,\"first, slow\"\n2,40,0,0\n");
        assertEquals(321, Run.solve(folder, sweep).ok().number("/members/0/report/u"), 1e-12);
        Files.writeString(members, "nu,ab\n1,2\n");
        Run.solve(folder, sweep).ends(2, "line 1: the column 'ab' may be Ab or aB");
        Files.writeString(members, "nu,Ree\n1,2\n2,n/a\n3,4\n");
        Run.solve(folder, sweep).ends(2, "'Ree' is not a parameter");
    }
}
