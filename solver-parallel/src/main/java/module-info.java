/** Multithreading for eigenstep: a fork/join backend for a single integration, and parallel parameter sweeps. */
module io.eigenstep.parallel {
    requires transitive io.eigenstep;

    exports io.eigenstep.parallel;
}
