/**
 * The core of eigenstep, a solver for stiff ODEs and DAEs: the public API in the package {@code io.eigenstep}, the
 * integration methods and the linear algebra.
 */
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
module io.eigenstep {
    requires static transitive org.jspecify;
    requires static jdk.management;
    requires transitive ejml.core;
    requires ejml.ddense;
    requires ejml.dsparse;
    requires ojalgo;

    exports io.eigenstep;
    exports io.eigenstep.internal.work to
            io.eigenstep.gpu,
            io.eigenstep.parallel;
}
