/** The solver: its API, its methods and its linear algebra. */
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
module io.eigenstep {
    requires static transitive org.jspecify;
    requires transitive ejml.core;
    requires ejml.ddense;

    exports io.eigenstep;
    exports io.eigenstep.internal.work to
            io.eigenstep.parallel;
}
