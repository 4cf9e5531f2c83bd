package dev.lobatto.io.text;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.plan.InvalidInputException;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberTableTest {
    private static NumberTable read(String text) {
        return NumberTable.read(text, Set.of("nu", "Re")::contains, _ -> {});
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "nu,Re\n0.25,1000\n-1.5e-3,2500.5\n",
                "nu;Re\n0,25;1000\n-1,5E-03;2500,5",
                "nu;Re\n0,25;1.000\n-0,0015;2.500,5",
                "nu;Re\n0.25;1000\n-0.0015;2'500.5",
                "nu\tRe\n0,25\t1\u202F000\n\u22120,0015\t2 500,5",
                "nu | Re\n.25 | 1000.\n-.0015 | +2500.5",
                "\"nu\",\"Re\"\n\"0.25\",\"1,000\"\n\"-0.0015\",\"2,500.5\"",
                "nu,Re\n\"0,25\",1000\n\"-0,0015\",\"2500,5\"",
                "sep=;\nMembers, by nu;;\n\n;;\n nu ;\u00A0Re;\n 0,25 ; 1000 ;\n;;\n-0,0015;2500,5;\n\n",
                "# nu,Re\n0.25,1000\n# nu,Re\n-0.0015,2500.5",
                "nu\n# a comment, \"open\nnu,Re\n0.25,1000\n# another\n-0.0015,2500.5",
                "nu,Re,remark\n0.25,1000,nu\n-0.0015,2500.5",
                "case;nu;note;Re\nA;0,25;1.5;1000\nB;-0,0015;as before;2500,5",
                ",nu,Re\n0,0.25,1000\n1,-0.0015,2500.5"
            })
    void everyDialectGivesTheSameTable(String text) {
        NumberTable table = read(text);
        assertEquals(List.of("nu", "Re"), table.names());
        assertArrayEquals(
                new double[][] {{0.25, 1000}, {-0.0015, 2500.5}}, table.rows().toArray());
    }

    @Test
    void inASingleColumnACommaIsADecimalMark() {
        assertArrayEquals(
                new double[][] {{1.25}, {0.5}}, read("nu\n1,250\n0,5").rows().toArray());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nu;Re/1;1.000          | line 2: in '1.000' the '.' may mark decimals or thousands
            Re/1,000/2,000         | line 2: in '1,000' the ',' may mark
            nu;Re/0,5;1/0.5;1      | line 3: '0.5' under nu has another decimal mark
            nu,Re/0,5,10           | separate the columns by semicolons
            nu,Re//1               | line 3: there are 1 values for 2 columns
            nu,Re/,1               | line 2: the value of nu is missing
            nu,Re/1,5%             | '5%' under Re is not a finite number
            nu,Re/1,1e999          | not a finite number
            nu,Re/1,01.02.2026     | not a finite number
            nu,Re/1,2/Total,2      | line 3: 'Total'
            nu,Re/#REF!,1/1,2      | line 2: '#REF!' under nu
            nu,Re/1,2/nu,Re/3,4    | line 3: 'nu' under nu
            1,2/nu,Re/3,4          | line 1: these numbers stand above the header
            nu,,Re/1,2,3           | column 2 has no name
            ,nu/0.5,2              | column 1 has no name
            nu,Re/1,"2             | line 2: a quote is never closed
            nu,Re                  | no rows
            1,2/3,4                | no header names a parameter
            """)
    void whatCannotBeReadInOneWayIsRefused(String lines, String reason) {
        String message = assertThrows(InvalidInputException.class, () -> read(lines.replace('/', '\n')))
                .reason();
        assertTrue(message.contains(reason), message);
    }

    @Property(seed = "5", tries = 300)
    void aPrintedNumberReadsBackExactly(@ForAll long bits) {
        double value = Double.longBitsToDouble(bits);
        if (Double.isFinite(value)) {
            assertEquals(value, read("nu,Re\n1," + Wording.number(value)).rows().getFirst()[1]);
        }
    }

    @Property(seed = "6", tries = 2000)
    void anyBodyIsReadWholeOrRefused(
            @ForAll @Chars({'1', '0', ',', ';', '.', '"', '\n', ' ', '#', 'e', '-'}) String body) {
        try {
            read("nu,Re\n1,2\n" + body).rows().forEach(row -> assertTrue(row.length == 2 && Double.isFinite(row[1])));
        } catch (InvalidInputException refused) {
            assertTrue(refused.reason().startsWith("line "), refused.reason());
        }
    }
}
