/** Standard stiff test problems. */
module io.eigenstep.problems {
    requires transitive io.eigenstep;

    exports io.eigenstep.problems;
}
