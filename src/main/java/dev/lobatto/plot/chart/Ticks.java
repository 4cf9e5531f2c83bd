package dev.lobatto.plot.chart;

import dev.lobatto.io.text.Wording;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.TickUnit;
import org.jfree.chart.axis.TickUnitSource;
import org.jfree.data.Range;

/** Ticks at 1, 2 or 5 times a power of ten, at any magnitude, with labels that do not depend on the locale. */
final class Ticks implements TickUnitSource {
    private static final int MOST_TICKS = 11;

    /** A spacing that rounding has put this far above a round one still takes that one. */
    private static final double SAME_SPACING = 1e-9;

    private final double least;
    private final boolean scientific;
    private final boolean logarithmic;

    /** On a logarithmic axis the range holds exponents. */
    Ticks(Range range, boolean logarithmic) {
        double size = Math.max(Math.abs(range.getLowerBound()), Math.abs(range.getUpperBound()));
        this.least = Math.max(range.getLength() / MOST_TICKS, logarithmic && range.getLength() >= 2 ? 1 : 0);
        this.scientific = size < 1e-3 || size >= 1e6;
        this.logarithmic = logarithmic;
    }

    @Override
    public TickUnit getLargerTickUnit(TickUnit unit) {
        return getCeilingTickUnit(1.5 * unit.getSize());
    }

    @Override
    public TickUnit getCeilingTickUnit(TickUnit unit) {
        return getCeilingTickUnit(unit.getSize());
    }

    @Override
    public TickUnit getCeilingTickUnit(double size) {
        double wanted = Double.isFinite(size) ? Math.max(size, least) : least;
        int exponent = (int) Math.floor(Math.log10(wanted));
        double power = Math.pow(10, exponent);
        double ratio = wanted / power * (1 - SAME_SPACING);
        int multiple = ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10;
        return new NumberTickUnit(multiple * power) {
            private static final long serialVersionUID = 1;

            @Override
            public String valueToString(double value) {
                if (logarithmic) {
                    BigDecimal number = BigDecimal.valueOf(Math.pow(10, Math.clamp(value, -300, 300)));
                    return Wording.decimal(number.round(new MathContext(3)), Math.abs(value) > 3.5);
                }
                return Wording.decimal(
                        BigDecimal.valueOf(value).setScale(-exponent, RoundingMode.HALF_EVEN), scientific);
            }
        };
    }
}
