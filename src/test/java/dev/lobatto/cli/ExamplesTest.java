package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every file in examples/, with its numbers checked and its pictures drawn. */
class ExamplesTest {
    @TempDir
    Path out;

    /** Runs an example, which must give no warning and exactly these pictures. */
    private Run example(String name, String pictures, String... options) throws IOException {
        Run run = Run.example(name, out, options);
        List<String> warnings = new ArrayList<>(run.at("/warnings").findValuesAsText("code"));
        if (warnings.remove("no-pictures") && System.getenv("CI") == null) {
            return run;
        }
        assertEquals("", run.err());
        List<String> drawn = new ArrayList<>();
        for (var file : run.at("/files")) {
            if (file.asText().endsWith(".png")) {
                assertTrue(
                        colouredPixels(ImageIO.read(out.resolve(file.asText()).toFile())) > 100, file.asText());
                drawn.add(file.asText().replace(".png", ""));
            }
        }
        assertEquals(pictures, String.join(" ", drawn));
        return run;
    }

    /** Axes and labels are grey, so colour means that data were drawn. */
    private static long colouredPixels(BufferedImage image) {
        int[] pixels = image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
        return Arrays.stream(pixels)
                .filter(rgb -> (rgb & 0xFF) != ((rgb >> 16) & 0xFF))
                .count();
    }

    private double[] column(String name) throws IOException {
        List<String> lines = Files.readAllLines(out.resolve("report.csv"));
        int index = List.of(lines.getFirst().split(",", -1)).indexOf(name);
        return lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[index]))
                .toArray();
    }

    @Test
    void burgers() throws IOException {
        assertEquals(
                0.979537592823105,
                example("burgers", "report u u-history spectrum").report("probe"),
                1e-8);
    }

    @Test
    void burgersSweep() throws IOException {
        Run run = example("burgers-sweep", "report u u-sweep spectrum");
        assertEquals(1000, run.at("/members").size());
        assertEquals(0.979537592823105, run.number("/members/0/report/probe"), 1e-6);
        assertEquals(0.891480135604578, run.number("/members/999/report/probe"), 1e-6);
    }

    @Test
    void burgersInJava() throws IOException, InterruptedException {
        double[] values = Run.java("examples/java/example/BurgersFront.java")
                .ok()
                .out()
                .lines()
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .toArray();
        assertEquals(0.891480135604578, values[0], 1e-9);
        assertEquals(0.979537592823105, values[1], 1e-6);
    }

    @Test
    void kdv() throws IOException {
        Run run = example("kdv", "report u u-history spectrum");
        assertEquals(0, run.report("error"), 1e-7);
        assertEquals(12, run.report("mass"), 1e-9);
    }

    /** The value is from a separate integrating-factor Runge-Kutta code, at a time before chaos has erased it. */
    @Test
    void kuramotoSivashinsky() throws IOException {
        example("kuramoto-sivashinsky", "report u u-history spectrum");
        assertEquals(0.2481397308, column("energy")[60], 1e-6);
    }

    @Test
    void schroedinger() throws IOException {
        Run run = example("schroedinger", "report psi psi-history spectrum");
        assertEquals(0, run.report("error"), 1e-6);
        assertEquals(8, run.report("mass"), 1e-8);
    }

    @Test
    void turbulenceLosesEnergyOnlyThroughViscosity() throws IOException {
        example("turbulence", "report w psi spectrum", "--set", "time.end=0.5", "--set", "time.save_every=0.01");
        double[] energy = column("energy");
        double[] dissipation = column("dissipation");
        double lost = 0;
        for (int i = 0; i + 2 < dissipation.length; i += 2) {
            lost += 0.01 / 3 * (dissipation[i] + 4 * dissipation[i + 1] + dissipation[i + 2]);
        }
        assertEquals(1, (energy[0] - energy[energy.length - 1]) / lost, 1e-3);
    }

    @Test
    void boundaryLayer() throws IOException {
        Run run = example("boundary-layer", "report u spectrum");
        assertEquals(0, Arrays.stream(column("error")).max().orElseThrow(), 1e-9);
        assertEquals(1e5 - 1, run.number("/members/4/report/wall_slope"), 1e-2);
    }

    @Test
    void allenCahnLosesEnergyUntilOneFrontIsLeft() throws IOException {
        Run run = example("allen-cahn", "report u u-history spectrum");
        assertEquals(-0.844079816784943, column("probe")[20], 1e-6);
        assertEquals(2 * Math.sqrt(2 * 0.01) / 3, run.report("energy"), 1e-5);
    }

    @Test
    void orrSommerfeld() throws IOException {
        Run run = example("orr-sommerfeld", "eigenvalues v spectrum");
        assertEquals(0.237526488820478, run.number("/eigenvalues/0/re"), 1e-9);
        assertEquals(0.00373967062298133, run.number("/eigenvalues/0/im"), 1e-9);
        assertTrue(run.number("/eigenvalues/1/im") < 0);
    }

    @Test
    void rayleighBenard() throws IOException {
        Run run = example("rayleigh-benard", "report u w p T spectrum");
        assertEquals(2.64866408645725, run.report("nusselt"), 1e-6);
        assertEquals(0.616262671508542, run.report("probe"), 1e-6);
    }

    @Test
    void poissonInABox() throws IOException {
        assertEquals(0, example("poisson-3d", "u spectrum").report("error"), 1e-13);
    }

    /** At two thirds of its n, to save time. The values are Botella and Peyret's. */
    @Test
    void cavity() {
        Run run = Run.example("cavity", out, "--set", "domain.x.n=64", "--set", "domain.y.n=64");
        assertEquals(-0.1189366, run.report("vortex"), 1e-4);
        assertEquals(-0.388570, run.report("u_min"), 7e-4);
        assertEquals(0.376945, run.report("v_max"), 7e-4);
        assertEquals(-0.527077, run.report("v_min"), 7e-4);
        assertTrue(run.warnings().contains("condition-mismatch"));
        assertTrue(Files.exists(out.resolve("psi.png")) || run.warnings().contains("no-pictures"));
    }
}
