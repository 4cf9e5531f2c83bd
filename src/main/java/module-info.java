import org.jspecify.annotations.NullMarked;

/** Lobatto, a spectral-methods engine. Start at {@code dev.lobatto.Lobatto}. */
@NullMarked
module dev.lobatto {
    requires static transitive org.jspecify;
    requires static jdk.incubator.vector;
    requires org.apache.commons.numbers.core;
    requires jdk.management;
    requires org.apache.commons.numbers.gamma;
    requires arpack.combined.all;

    // Only the command line uses these.
    requires static io.jhdf;
    requires static java.desktop;
    requires static org.jfree.jfreechart;
    requires static org.tomlj;

    exports dev.lobatto;
    exports dev.lobatto.basis;
    exports dev.lobatto.fft;
    exports dev.lobatto.linalg;
    exports dev.lobatto.field;
    exports dev.lobatto.plan;
    exports dev.lobatto.solve;
    exports dev.lobatto.problem;
}
