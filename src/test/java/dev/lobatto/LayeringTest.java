package dev.lobatto;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.lobatto.basis.Basis;
import dev.lobatto.model.geometry.CoordinateSystem;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final String ROOT = "dev.lobatto";

    /** The first segment of each package, from the top row down. The root package is the empty one. */
    private static final List<Set<String>> ROWS = List.of(
            Set.of("cli"),
            Set.of("plot"),
            Set.of("io"),
            Set.of(""),
            Set.of("batch"),
            Set.of("steady", "evolve", "eigen", "branch"),
            Set.of("job"),
            Set.of("discrete"),
            Set.of("structure"),
            Set.of("model"),
            Set.of("solve"),
            Set.of("problem"),
            Set.of("field"),
            Set.of("basis"),
            Set.of("tensor"),
            Set.of("fft", "linalg"),
            Set.of("expr", "codegen", "ffi"),
            Set.of("simd"),
            Set.of("numerics"),
            Set.of("plan"));

    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .importUrl(Lobatto.class.getProtectionDomain().getCodeSource().getLocation());

    @Test
    void aPackageUsesOnlyItselfAndLowerRows() {
        Set<String> breaches = new TreeSet<>();
        for (JavaClass user : LIBRARY) {
            for (Dependency dependency : user.getDirectDependenciesFromSelf()) {
                JavaClass used = dependency.getTargetClass().getBaseComponentType();
                if (used.getPackageName().startsWith(ROOT)
                        && !segment(used).equals(segment(user))
                        && row(used) <= row(user)) {
                    breaches.add(user.getName() + " uses " + used.getName());
                }
            }
        }
        assertEquals(Set.of(), breaches);
    }

    @Test
    void theEngineNeedsNoLibraryOfTheCommandLine() {
        noClasses()
                .that()
                .resideOutsideOfPackages(ROOT + ".cli..", ROOT + ".io..", ROOT + ".plot..")
                .should()
                .dependOnClassesThat(resideInAnyPackage("org.tomlj..", "org.jfree..", "io.jhdf..", "java.awt.."))
                .check(LIBRARY);
    }

    @Test
    void onlyTheCommandLinePrints() {
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT + ".cli..")
                .should(ACCESS_STANDARD_STREAMS)
                .check(LIBRARY);
    }

    @Test
    void noPackagesFormACycleAtAnyDepth() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(LIBRARY);
    }

    @Test
    void fewFilesOutsideBasisKnowTheFamilyOfAnAxis() {
        Set<String> files = new TreeSet<>();
        for (JavaClass user : LIBRARY) {
            boolean names = user.getDirectDependenciesFromSelf().stream()
                    .anyMatch(dependency -> dependency.getTargetClass().isEquivalentTo(Basis.Family.class));
            boolean asks = user.getCodeUnitAccessesFromSelf().stream()
                    .anyMatch(call -> call.getTarget().getRawReturnType().isEquivalentTo(Basis.Family.class));
            if ((names || asks) && !segment(user).equals("basis")) {
                files.add(user.getName().replaceAll("\\$.*", ""));
            }
        }
        assertTrue(files.size() <= 5, "ask AxisTraits in place of the family: " + files);
    }

    @Test
    void jobsKnowNeitherTheLinearMethodNorTheGeometry() {
        DescribedPredicate<JavaClass> system =
                assignableTo(CoordinateSystem.class).and(not(equivalentTo(CoordinateSystem.class)));
        noClasses()
                .that(below("steady", "evolve", "eigen", "branch", "job"))
                .should()
                .dependOnClassesThat(below("discrete.diagonal", "discrete.banded", "discrete.box", "discrete.separated")
                        .or(equivalentTo(Coordinates.class))
                        .or(system))
                .check(LIBRARY);
    }

    @Test
    void jobsDoNotAskWhichAxesHaveWalls() {
        noClasses()
                .that(below("steady", "evolve", "eigen", "branch", "job"))
                .should()
                .callMethod(Structure.class, "walled")
                .orShould()
                .callMethod(Structure.class, "walledInOrder")
                .check(LIBRARY);
    }

    @Test
    void noTwoTopLevelClassesShareAName() {
        Map<String, List<String>> packages = LIBRARY.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().endsWith("-info"))
                .collect(groupingBy(
                        JavaClass::getSimpleName, TreeMap::new, mapping(JavaClass::getPackageName, toList())));
        packages.values().removeIf(homes -> homes.size() == 1);
        assertEquals(Map.of(), packages);
    }

    private static DescribedPredicate<JavaClass> below(String... packages) {
        return resideInAnyPackage(
                Stream.of(packages).map(name -> ROOT + "." + name + "..").toArray(String[]::new));
    }

    private static String segment(JavaClass type) {
        return type.getPackageName().substring(ROOT.length()).replaceAll("^\\.([^.]*).*", "$1");
    }

    private static int row(JavaClass type) {
        return IntStream.range(0, ROWS.size())
                .filter(row -> ROWS.get(row).contains(segment(type)))
                .findFirst()
                .orElseThrow(() -> new AssertionError(type.getPackageName() + " has no row"));
    }
}
