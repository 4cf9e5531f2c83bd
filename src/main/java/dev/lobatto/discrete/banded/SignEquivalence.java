package dev.lobatto.discrete.banded;

import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.pencil.Subsystem;
import dev.lobatto.field.series.Domain;
import java.util.List;

/**
 * How a subsystem relates to an earlier one with the same terms. Where a first derivative ties the cosines of one field to the
 * sines of another, there is a second subsystem with the two exchanged. Its matrices are those of the first once some of its
 * planes change sign, except in modes where a sine is dead, so the two can share most of their factors.
 *
 * @param model the index of the earlier subsystem, or that of the subsystem itself if there is none
 * @param rowSigns for each row of planes, 1 or -1
 * @param columnSigns the same for each column
 */
record SignEquivalence(int model, int[] rowSigns, int[] columnSigns) {
    /** Finds the signs of one of the subsystems. */
    static SignEquivalence of(int index, List<Subsystem> subsystems, Domain domain, List<PlacedTerm> terms) {
        Subsystem subsystem = subsystems.get(index);
        int model = 0;
        while (!subsystems.get(model).entries().equals(subsystem.entries())
                || subsystems.get(model).rows().size() != subsystem.rows().size()
                || subsystems.get(model).columns().size() != subsystem.columns().size()) {
            model++;
        }
        SignEquivalence signs = new SignEquivalence(
                model,
                new int[subsystem.rows().size()],
                new int[subsystem.columns().size()]);
        for (int column = 0; column < signs.columnSigns.length; column++) {
            if (signs.columnSigns[column] == 0) {
                signs.columnSigns[column] = 1;
                signs.spread(subsystems.get(model), subsystem, domain, terms);
            }
        }
        for (int row = 0; row < signs.rowSigns.length; row++) {
            signs.rowSigns[row] = signs.rowSigns[row] == 0 ? 1 : signs.rowSigns[row];
        }
        return signs;
    }

    /** Returns the sign of the entries between two planes. */
    int of(int row, int column) {
        return rowSigns[row] * columnSigns[column];
    }

    /** Carries the known signs along the terms. Signs that conflict do no harm: the matrices then simply differ. */
    private void spread(Subsystem original, Subsystem subsystem, Domain domain, List<PlacedTerm> terms) {
        for (boolean grown = true; grown; ) {
            grown = false;
            for (Subsystem.Entry entry : subsystem.entries()) {
                int row = rowSigns[entry.row()];
                int column = columnSigns[entry.column()];
                if ((row == 0) != (column == 0)) {
                    int other = (row + column) * (original.differsInSign(subsystem, entry, domain, terms) ? -1 : 1);
                    rowSigns[entry.row()] = row == 0 ? other : row;
                    columnSigns[entry.column()] = column == 0 ? other : column;
                    grown = true;
                }
            }
        }
    }
}
