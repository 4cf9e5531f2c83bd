package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples on unbounded, mapped and cylindrical domains. */
class CurvedExamplesTest {
    @TempDir
    Path out;

    private static String[] options(String... settings) {
        List<String> options = new ArrayList<>(List.of("--no-plots"));
        for (String setting : settings) {
            options.addAll(List.of("--set", setting));
        }
        return options.toArray(String[]::new);
    }

    private Run run(String name, String... settings) {
        return Run.file(Path.of("examples", name + ".toml"), out, options(settings));
    }

    private Run example(String name, String... settings) {
        Run run = Run.example(name, out, options(settings));
        assertEquals(List.of(), run.warnings(), run.err());
        return run;
    }

    @Test
    void twoFamiliesAgreeOnADoubleWell() {
        Run hermite = example("double-well");
        Run rational = example("double-well", "domain.x.basis=rational", "domain.x.scale=4", "domain.x.n=128");
        for (int level = 0; level < 4; level++) {
            String value = "/eigenvalues/" + level + "/re";
            assertEquals(rational.number(value), hermite.number(value), 1e-9);
        }
    }

    @Test
    void hydrogen() {
        Run run = example("hydrogen");
        for (int level = 0; level < 3; level++) {
            assertEquals(-0.5 / Math.pow(level + 2, 2), run.number("/eigenvalues/" + level + "/re"), 1e-11);
        }
    }

    @Test
    void blasius() {
        assertEquals(0.332057336215196, example("blasius").report("shear"), 1e-12);
    }

    @Test
    void thinLayerAndHeatedCylinder() {
        assertEquals(0, example("thin-layer").report("error"), 1e-12);
        assertEquals(0, example("heated-cylinder").report("error"), 1e-12);
    }

    @Test
    void drum() {
        Run run = example("drum");
        double[] squaredZeros = {5.78318596294678, 14.6819706421239, 14.6819706421239, 26.3746164271634};
        for (int mode = 0; mode < squaredZeros.length; mode++) {
            assertEquals(squaredZeros[mode], run.number("/eigenvalues/" + mode + "/re"), 1e-11);
        }
    }

    /** Above its middle, the coloured run in a row of pixels is a chord of a circle. */
    @Test
    void aDiskIsDrawnRound() throws IOException {
        Run run = Run.file(Path.of("examples", "drum.toml"), out, "--set", "eigen.count=1");
        if (run.ok().warnings().contains("no-pictures") && System.getenv("CI") == null) {
            return;
        }
        BufferedImage image = ImageIO.read(out.resolve("u.png").toFile());
        long[] chords = IntStream.range(0, image.getHeight())
                .mapToLong(y -> IntStream.range(0, image.getWidth())
                        .map(x -> image.getRGB(x, y))
                        .filter(rgb -> Math.abs((rgb & 0xFF) - ((rgb >> 8) & 0xFF))
                                        + Math.abs((rgb & 0xFF) - ((rgb >> 16) & 0xFF))
                                > 8)
                        .count())
                .filter(chord -> chord > 40)
                .toArray();
        double diameter = chords.length;
        assertEquals(1, chords[chords.length / 2] / diameter, 0.1);
        assertEquals(0.2, (chords[chords.length / 2] - chords[chords.length / 5]) / diameter, 0.03);
    }

    @Test
    void condensates() {
        assertEquals(0, example("condensate").report("virial"), 1e-9);
        Run sloshing = example("sloshing-condensate");
        assertEquals(1, sloshing.report("mass"), 1e-12);
        assertEquals(-1, sloshing.report("centre"), 1e-7);
    }

    /** At a low Reynolds number the flow settles quickly, and sinks along the whole axis. */
    @Test
    void rotatingLid() {
        String[] coarse = {"Re=20", "gap=0.3", "time.end=20", "time.step=0.1", "domain.r.n=16", "domain.z.n=32"};
        Run run = Run.example("rotating-lid", out, options(coarse));
        double sinking = run.report("sinking");
        double energy = run.report("energy");
        assertTrue(sinking < -0.005 && run.report("reversal") < 1e-4 * -sinking, run.out());
        coarse[4] = "domain.r.n=24";
        coarse[5] = "domain.z.n=41";
        assertEquals(energy, Run.example("rotating-lid", out, options(coarse)).report("energy"), 1e-4 * energy);
    }

    @Test
    void theKeysOfAnAxisAreChecked() {
        run("thin-layer", "domain.x.map.at=2").ends(2, "outside the range");
        run("thin-layer", "domain.x.basis=fourier").ends(2, "a map is not supported on a fourier axis");
        run("thin-layer", "domain.x.scale=2").ends(2, "scale belongs to");
        run("hydrogen", "domain.x.basis=hermite").ends(2, "must be [-inf, inf]");
        run("drum", "domain.phi.range=[0, 4]").ends(2, "must divide 2 pi");
        run("blasius", "solver.method=tau").ends(2, "tau is not supported");
    }
}
