package dev.lobatto.ffi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.lobatto.ffi.fftw3.fftw3_h;
import dev.lobatto.ffi.fftw3.fftw_iodim64;
import dev.lobatto.ffi.lapack.lapack_h;
import java.io.IOException;
import java.lang.foreign.AddressLayout;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.ValueLayout;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes what the bindings believe as static assertions, and has the C compiler check them against the headers. */
class HeaderTest {
    private static final Path NATIVE = Path.of("native").toAbsolutePath();
    private static final Pattern PROTOTYPE = Pattern.compile("([\\w *]+?)\\b(\\w+)\\(([^)]*)\\);");
    private static final String GURU = "int, const fftw_iodim64 *, int, const fftw_iodim64 *, ";

    /** fftw3.h declares its functions through macros. The compiler confirms that these are the same types. */
    private static final String FFTW_PROTOTYPES = """
            fftw_plan fftw_plan_guru64_dft(GURU fftw_complex *, fftw_complex *, int, unsigned);
            fftw_plan fftw_plan_guru64_dft_r2c(GURU double *, fftw_complex *, unsigned);
            fftw_plan fftw_plan_guru64_dft_c2r(GURU fftw_complex *, double *, unsigned);
            fftw_plan fftw_plan_guru64_r2r(GURU double *, double *, const fftw_r2r_kind *, unsigned);
            void fftw_execute(fftw_plan);
            void fftw_execute_dft(fftw_plan, fftw_complex *, fftw_complex *);
            void fftw_execute_dft_r2c(fftw_plan, double *, fftw_complex *);
            void fftw_execute_dft_c2r(fftw_plan, fftw_complex *, double *);
            void fftw_execute_r2r(fftw_plan, double *, double *);
            void fftw_destroy_plan(fftw_plan);
            void fftw_set_timelimit(double);
            int fftw_alignment_of(double *);
            void *fftw_malloc(size_t);
            void fftw_free(void *);
            void fftw_export_wisdom(fftw_write_char_func, void *);
            int fftw_import_wisdom_from_string(const char *);
            void fftw_forget_wisdom();
            """.replace("GURU ", GURU);

    @TempDir
    Path folder;

    private record Outcome(boolean compiled, String messages) {}

    @Test
    void fftwSignaturesAreThoseOfTheHeader() throws Exception {
        assertTrue(FftwLibrary.status().loaded(), FftwLibrary.status().detail());
        assertHold("<fftw3.h>", signatures(fftw3_h.class, FFTW_PROTOTYPES));
    }

    @Test
    void lapackSignaturesAreThoseOfTheHeader() throws Exception {
        assertTrue(Lapack.available(), Lapack.describe());
        Path header = NATIVE.resolve("lapack.h");
        String unnamed = Files.readString(header).replaceAll("\\s+", " ").replaceAll("(?<=[ *])\\w+(?=[,)])", "");
        assertHold("\"" + header + "\"", signatures(lapack_h.class, unnamed));
    }

    @Test
    void fftwConstantsAndLayoutsAreThoseOfTheHeader() throws Exception {
        List<String> claims = new ArrayList<>();
        for (String name : members(fftw3_h.class, "FFTW_\\w+")) {
            claims.add(name + " == " + fftw3_h.class.getMethod(name).invoke(null));
        }
        claims.add("sizeof(fftw_iodim64) == " + fftw_iodim64.layout().byteSize());
        claims.add("_Alignof(fftw_iodim64) == " + fftw_iodim64.layout().byteAlignment());
        for (MemoryLayout member : fftw_iodim64.layout().memberLayouts()) {
            String name = member.name().orElseThrow();
            claims.add("offsetof(fftw_iodim64, " + name + ") == "
                    + fftw_iodim64.class.getMethod(name + "$offset").invoke(null));
            claims.add(hasLayout("__typeof__(((fftw_iodim64 *) 0)->" + name + ")", member));
        }
        claims.add(hasLayout("fftw_r2r_kind", ValueLayout.JAVA_INT));
        claims.add("sizeof(fftw_complex) == 2 * sizeof(double)");
        assertHold("<fftw3.h>", claims);
    }

    @Test
    void aFalseClaimIsCaught() throws Exception {
        assertFalse(compile("<fftw3.h>", List.of(hasLayout("fftw_plan", ValueLayout.JAVA_LONG)))
                .compiled());
    }

    @Test
    void jextractIsAskedForExactlyWhatIsBound() throws IOException {
        assertEquals(members(fftw3_h.class, "FFTW_\\w+"), included("fftw3.args", "constant"));
        assertEquals(functions(fftw3_h.class), included("fftw3.args", "function"));
        assertEquals(functions(lapack_h.class), included("lapack.args", "function"));
    }

    private static List<String> signatures(Class<?> bindings, String prototypes) throws ReflectiveOperationException {
        List<String> claims = new ArrayList<>();
        Set<String> checked = new TreeSet<>();
        for (Matcher prototype = PROTOTYPE.matcher(prototypes); prototype.find(); ) {
            String result = prototype.group(1).strip();
            String name = prototype.group(2);
            String list = prototype.group(3);
            String[] parameters = list.isEmpty() ? new String[0] : list.split(",", -1);
            var descriptor = (FunctionDescriptor)
                    bindings.getMethod(name + "$descriptor").invoke(null);
            assertEquals(parameters.length, descriptor.argumentLayouts().size(), name);
            assertNotEquals(result.equals("void"), descriptor.returnLayout().isPresent(), name);
            claims.add(
                    "_Generic(&%s, %s (*)(%s): 1, default: 0)".formatted(name, result, list.isEmpty() ? "void" : list));
            descriptor.returnLayout().ifPresent(layout -> claims.add(hasLayout(result, layout)));
            for (int i = 0; i < parameters.length; i++) {
                claims.add(hasLayout(parameters[i], descriptor.argumentLayouts().get(i)));
            }
            checked.add(name);
        }
        assertEquals(functions(bindings), checked);
        return claims;
    }

    /** Claims that a C type has the size of a layout and is passed as it is: as pointer, integer or floating point. */
    private static String hasLayout(String type, MemoryLayout layout) {
        String example =
                layout instanceof AddressLayout ? "(void *) 0" : layout instanceof ValueLayout.OfDouble ? "0.0" : "0";
        return "sizeof(%s) == %d && __builtin_classify_type((%s) 0) == __builtin_classify_type(%s)"
                .formatted(type, layout.byteSize(), type, example);
    }

    private void assertHold(String header, List<String> claims) throws Exception {
        Outcome outcome = compile(header, claims);
        assertTrue(outcome.compiled(), outcome.messages());
    }

    private Outcome compile(String header, List<String> claims) throws Exception {
        StringBuilder source = new StringBuilder("#include <stddef.h>\n#include " + header + "\n");
        Outcome headerAlone = compile(source);
        if (!headerAlone.compiled()) {
            String reason =
                    "the bindings are not checked without a C compiler and " + header + ": " + headerAlone.messages();
            assertFalse(Boolean.parseBoolean(System.getenv("CI")), reason);
            System.err.println(reason);
            abort(reason);
        }
        for (String claim : claims) {
            source.append("_Static_assert(%s, \"%s\");\n".formatted(claim, claim));
        }
        return compile(source);
    }

    private Outcome compile(CharSequence source) throws Exception {
        Path file = Files.writeString(folder.resolve("claims.c"), source);
        Process compiler;
        try {
            compiler = new ProcessBuilder("cc", "-std=c11", "-fsyntax-only", file.toString())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            return new Outcome(false, e.toString());
        }
        String messages = new String(compiler.getInputStream().readAllBytes(), UTF_8);
        return new Outcome(compiler.waitFor() == 0, messages);
    }

    private static Set<String> functions(Class<?> bindings) {
        return new TreeSet<>(members(bindings, "\\w+\\$descriptor").stream()
                .map(name -> name.replace("$descriptor", ""))
                .toList());
    }

    private static Set<String> members(Class<?> bindings, String pattern) {
        return new TreeSet<>(Arrays.stream(bindings.getMethods())
                .map(Method::getName)
                .filter(name -> name.matches(pattern))
                .toList());
    }

    private static Set<String> included(String arguments, String kind) throws IOException {
        String option = "--include-" + kind + " ";
        return new TreeSet<>(Files.readAllLines(NATIVE.resolve(arguments)).stream()
                .filter(line -> line.startsWith(option))
                .map(line -> line.substring(option.length()))
                .toList());
    }
}
