package dev.lobatto.plot.chart;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jfree.chart.JFreeChart;

/**
 * One picture: panels in rows, under a title.
 *
 * @param title the text at the top, or the empty string
 * @param panels at least one
 */
public record Figure(String title, List<Panel> panels) {
    private static final int TITLE_HEIGHT = 44;

    public byte[] png() throws IOException {
        int columns = panels.size() == 4 ? 2 : Math.min(panels.size(), 3);
        int rows = Math.ceilDiv(panels.size(), columns);
        int width = columns == 1 ? 900 : 620;
        int height =
                panels.stream().mapToInt(panel -> height(panel, width)).max().orElseThrow();
        int top = title.isBlank() ? 0 : TITLE_HEIGHT;
        BufferedImage image = new BufferedImage(columns * width, top + rows * height, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        try {
            graphics.setColor(Color.WHITE);
            graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
            for (int i = 0; i < panels.size(); i++) {
                int x = i % columns * width;
                int y = top + i / columns * height;
                chart(panels.get(i)).draw(graphics, new Rectangle2D.Double(x, y, width, height));
            }
            if (top > 0) {
                Style.drawHeading(graphics, title, image.getWidth() / 2f, TITLE_HEIGHT - 10f);
            }
        } finally {
            graphics.dispose();
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var stream = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", stream);
        }
        return bytes.toByteArray();
    }

    private static int height(Panel panel, int width) {
        return panel instanceof Panel.Colours colours && colours.look() != Panel.Look.TABLE
                ? ColourChart.heightToScale(colours, width)
                : width * 2 / 3;
    }

    private static JFreeChart chart(Panel panel) {
        return switch (panel) {
            case Panel.Lines lines -> LineChart.of(lines);
            case Panel.Colours colours -> ColourChart.of(colours);
            case Panel.Diagram diagram -> DiagramChart.of(diagram);
        };
    }
}
