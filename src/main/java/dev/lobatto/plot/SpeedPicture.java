package dev.lobatto.plot;

import dev.lobatto.plot.chart.Figure;
import dev.lobatto.plot.chart.Panel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Speed against size, with a panel for each family of transforms and a curve for each library. */
public final class SpeedPicture {
    private record Point(double size, double gigaflops) {}

    private final Map<String, Map<String, List<Point>>> families = new LinkedHashMap<>();

    /** Adds one measurement. Panels and curves come in the order of their first ones. */
    public void add(String family, String library, double size, double gigaflops) {
        families.computeIfAbsent(family, _ -> new LinkedHashMap<>())
                .computeIfAbsent(library, _ -> new ArrayList<>())
                .add(new Point(size, gigaflops));
    }

    /** Returns whether there is no curve, since no family has two sizes. */
    public boolean isEmpty() {
        return panels().isEmpty();
    }

    public byte[] png(String title) throws IOException {
        return new Figure(title, panels()).png();
    }

    private List<Panel> panels() {
        List<Panel> panels = new ArrayList<>();
        families.forEach((family, libraries) -> {
            List<Panel.Curve> curves = new ArrayList<>();
            libraries.forEach((library, points) -> {
                points.sort(Comparator.comparingDouble(Point::size));
                curves.add(new Panel.Curve(
                        library,
                        points.stream().mapToDouble(Point::size).toArray(),
                        points.stream().mapToDouble(Point::gigaflops).toArray()));
            });
            if (curves.getFirst().x().length > 1) {
                panels.add(new Panel.Lines(
                        family,
                        new Panel.Scale("points", true),
                        Panel.Scale.linear("Gflop/s"),
                        curves,
                        Panel.Marks.LINE_AND_DOTS));
            }
        });
        return panels;
    }
}
