/** The ForkJoin backend. */
module io.eigenstep.parallel {
    requires transitive io.eigenstep;

    exports io.eigenstep.parallel;
}
