package dev.lobatto.discrete.banded;

import dev.lobatto.discrete.pencil.Group;
import dev.lobatto.field.series.Domain;
import java.util.List;

/**
 * How a group relates to an earlier one with the same terms. Where a first derivative ties the cosines of one field to the
 * sines of another, there is a second group with the two exchanged. Its matrices are those of the first once some of its
 * planes change sign, except in modes where a sine is dead, so the two can share most of their factors.
 *
 * @param model the index of the earlier group, or that of the group itself if there is none
 * @param rowSigns for each row of planes, 1 or -1
 * @param columnSigns the same for each column
 */
record Kinship(int model, int[] rowSigns, int[] columnSigns) {
    /** Finds the kinship of one of the groups. */
    static Kinship of(int index, List<Group> groups, Domain domain, List<Group.Placed> terms) {
        Group group = groups.get(index);
        int model = 0;
        while (!groups.get(model).entries().equals(group.entries())
                || groups.get(model).rows().size() != group.rows().size()
                || groups.get(model).columns().size() != group.columns().size()) {
            model++;
        }
        Kinship kinship = new Kinship(
                model, new int[group.rows().size()], new int[group.columns().size()]);
        for (int column = 0; column < kinship.columnSigns.length; column++) {
            if (kinship.columnSigns[column] == 0) {
                kinship.columnSigns[column] = 1;
                kinship.spread(groups.get(model), group, domain, terms);
            }
        }
        for (int row = 0; row < kinship.rowSigns.length; row++) {
            kinship.rowSigns[row] = kinship.rowSigns[row] == 0 ? 1 : kinship.rowSigns[row];
        }
        return kinship;
    }

    /** Carries the known signs along the terms. Signs that conflict do no harm: the matrices then simply differ. */
    private void spread(Group original, Group group, Domain domain, List<Group.Placed> terms) {
        for (boolean grown = true; grown; ) {
            grown = false;
            for (Group.Entry entry : group.entries()) {
                int row = rowSigns[entry.row()];
                int column = columnSigns[entry.column()];
                if ((row == 0) != (column == 0)) {
                    int other = (row + column) * (original.differsInSign(group, entry, domain, terms) ? -1 : 1);
                    rowSigns[entry.row()] = row == 0 ? other : row;
                    columnSigns[entry.column()] = column == 0 ? other : column;
                    grown = true;
                }
            }
        }
    }
}
