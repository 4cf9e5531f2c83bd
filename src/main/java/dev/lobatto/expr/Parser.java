package dev.lobatto.expr;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads expressions by recursive descent.
 *
 * <pre>
 * sum      = product { ("+" | "-") product }
 * product  = signed { ("*" | "/") signed }
 * signed   = ("+" | "-") signed | postfix [ ("^" | "**") signed ]
 * postfix  = (number | name | "(" sum ")") { "(" [ argument { "," argument } ] ")" }
 * argument = [ name "=" ] sum
 * </pre>
 */
public final class Parser {
    /** The longest expression, in characters. */
    public static final int MOST_CHARACTERS = 1_000_000;

    /** The deepest nesting of brackets, signs and powers. */
    public static final int MOST_DEPTH = 100;

    private static final char END = '\uFFFF';

    private final Place place;
    private final String text;
    private int position;
    private int depth;

    private Parser(Place place) {
        this.place = place;
        this.text = place.text();
        if (text.length() > MOST_CHARACTERS) {
            throw new InvalidInputException(
                    place.key(), "the expression is longer than " + MOST_CHARACTERS + " characters");
        }
    }

    /** Reads the text of a place as one expression. */
    public static Syntax expression(Place place) {
        Parser parser = new Parser(place);
        Syntax value = parser.sum();
        if (parser.peek() == '=') {
            throw parser.error("this must be an expression, not an equation; leave out the '='");
        }
        parser.finish();
        return value;
    }

    /** Reads the text of a place as {@code left = right}, and returns left minus right. */
    public static Syntax equation(Place place) {
        Parser parser = new Parser(place);
        Syntax left = parser.sum();
        if (parser.peek() == END) {
            throw parser.error("an equation needs '='; end it with '= 0' if that is meant");
        }
        if (!parser.accept('=')) {
            throw parser.unexpected();
        }
        if (parser.peek() == '=') {
            throw parser.error("write '=' and not '=='");
        }
        Syntax right = parser.sum();
        if (parser.peek() == '=') {
            throw parser.error("there is more than one '='; write each equation by itself");
        }
        parser.finish();
        return new Syntax.Chain(left, List.of(new Syntax.Link('-', right)), 0);
    }

    public static boolean isName(String text) {
        return !text.isEmpty()
                && startsName(text.codePointAt(0))
                && text.codePoints().allMatch(Parser::continuesName);
    }

    /** Returns the spelling by which names are compared, so that the micro sign is mu and accents compose. */
    public static String canonical(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) > 127) {
                return Normalizer.normalize(name, Normalizer.Form.NFC).replace('\u00B5', '\u03BC');
            }
        }
        return name;
    }

    private static boolean startsName(int c) {
        return Character.isLetter(c) || c == '_';
    }

    private static boolean continuesName(int c) {
        boolean subscriptDigit = c >= '\u2080' && c <= '\u2089';
        return startsName(c) || isDigit(c) || subscriptDigit || Character.getType(c) == Character.NON_SPACING_MARK;
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private Syntax sum() {
        return chain('+', '-');
    }

    private Syntax chain(char one, char other) {
        Syntax first = one == '+' ? chain('*', '/') : signed();
        List<Syntax.Link> links = new ArrayList<>();
        for (char next = peek(); next == one || next == other; next = peek()) {
            position++;
            links.add(new Syntax.Link(next, one == '+' ? chain('*', '/') : signed()));
        }
        return links.isEmpty() ? first : new Syntax.Chain(first, links, first.offset());
    }

    private Syntax signed() {
        if (++depth > MOST_DEPTH) {
            throw error("the expression is nested more than " + MOST_DEPTH + " deep; name its parts under [define]");
        }
        Syntax result;
        if (accept('-')) {
            int start = position - 1;
            result = new Syntax.Negation(signed(), start);
        } else if (accept('+')) {
            result = signed();
        } else {
            result = power();
        }
        depth--;
        return result;
    }

    private Syntax power() {
        Syntax base = postfix();
        if (peek() == '*' && text.startsWith("**", position)) {
            position += 2;
        } else if (!accept('^')) {
            return base;
        }
        return new Syntax.Power(base, signed(), base.offset());
    }

    private Syntax postfix() {
        Syntax value = primary();
        for (int calls = 0; peek() == '('; calls++) {
            if (value instanceof Syntax.Literal || calls == MOST_DEPTH) {
                throw unexpected();
            }
            int open = position++;
            List<Syntax> arguments = new ArrayList<>();
            if (peek() != ')' || !(value instanceof Syntax.Name)) {
                do {
                    arguments.add(argument());
                } while (accept(','));
            }
            close(open);
            value = new Syntax.Call(value, arguments, value.offset());
        }
        return value;
    }

    private Syntax argument() {
        Syntax value = sum();
        if (value instanceof Syntax.Name(String name, int offset) && accept('=')) {
            return new Syntax.Binding(name, sum(), offset);
        }
        return value;
    }

    private Syntax primary() {
        char next = peek();
        int start = position;
        if (accept('(')) {
            Syntax inner = sum();
            close(start);
            return inner;
        }
        if (isDigit(next) || (next == '.' && isDigit(at(position + 1)))) {
            return number();
        }
        if (accept('\u221E')) {
            return new Syntax.Name("inf", start);
        }
        if (next == END || !startsName(text.codePointAt(position))) {
            String found = position >= text.length() ? "the expression ends" : "there is '" + character() + "'";
            throw error(found + " where a number, a name or '(' should stand");
        }
        while (position < text.length() && continuesName(text.codePointAt(position))) {
            position += Character.charCount(text.codePointAt(position));
        }
        return new Syntax.Name(canonical(text.substring(start, position)), start);
    }

    private Syntax number() {
        int start = position;
        skipDigits();
        if (at(position) == '.') {
            position++;
            skipDigits();
        }
        if (at(position) == 'e' || at(position) == 'E') {
            int sign = at(position + 1) == '-' || at(position + 1) == '+' ? 1 : 0;
            if (isDigit(at(position + 1 + sign))) {
                position += 1 + sign;
                skipDigits();
            }
        }
        StringBuilder plain = new StringBuilder();
        for (int i = start; i < position; i++) {
            plain.append(at(i));
        }
        double value = Double.parseDouble(plain.toString());
        if (Double.isInfinite(value)) {
            throw new InvalidInputException(place.at(start), "this number is too large for double precision");
        }
        return new Syntax.Literal(value, start);
    }

    private void skipDigits() {
        while (isDigit(at(position))) {
            position++;
        }
    }

    private void close(int open) {
        if (accept(')')) {
            return;
        }
        if (position >= text.length() || peek() == '=') {
            throw new InvalidInputException(place.at(open), "this '(' is never closed");
        }
        throw unexpected();
    }

    private void finish() {
        peek();
        if (position < text.length()) {
            throw unexpected();
        }
    }

    /** Explains what stands after a complete operand in place of an operator. */
    private InvalidInputException unexpected() {
        char next = peek();
        int c = position < text.length() ? text.codePointAt(position) : END;
        if (startsName(c) || isDigit(c) || next == '(') {
            return error("an operator is missing here; write products with '*', as in 2*x");
        }
        return error(
                switch (next) {
                    case '\'', '\u2019', '\u2032', '\u2033', '"' ->
                        "write derivatives as dx(u) and dxx(u), not with primes";
                    case '\u00B2', '\u00B3' -> "write powers with '^', as in x^2";
                    case ')' -> "this ')' closes nothing";
                    case ',' -> "a comma cannot stand here; numbers take a decimal point, as in 0.5";
                    case '[', ']', '{', '}' -> "use round brackets";
                    default -> "'" + character() + "' has no meaning here";
                });
    }

    private String character() {
        int c = text.codePointAt(position);
        return Character.isISOControl(c) ? String.format("U+%04X", c) : Character.toString(c);
    }

    private InvalidInputException error(String reason) {
        return new InvalidInputException(place.at(position), reason);
    }

    private boolean accept(char expected) {
        if (peek() != expected) {
            return false;
        }
        position++;
        return true;
    }

    private char peek() {
        while (Character.isWhitespace(at(position))
                || Character.isSpaceChar(at(position))
                || at(position) == '\u200B') {
            position++;
        }
        return at(position);
    }

    /** Returns a character, with the typographic operators read as their plain forms. */
    private char at(int index) {
        if (index >= text.length()) {
            return END;
        }
        char c = text.charAt(index);
        return switch (c) {
            case '\u2212', '\u2010', '\u2011', '\u2012', '\u2013', '\u2014' -> '-';
            case '\u00D7', '\u00B7', '\u22C5', '\u2217' -> '*';
            case '\u00F7', '\u2215' -> '/';
            default -> c;
        };
    }
}
