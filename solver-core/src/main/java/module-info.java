/** The solver: its API, its methods and its linear algebra. */
@SuppressWarnings({"module", "requires-automatic"})
module io.eigenstep {
    requires static transitive org.jspecify;
    requires ejml.core;
    requires ejml.ddense;

    exports io.eigenstep;
    exports io.eigenstep.internal.backend to
            io.eigenstep.parallel;
}
