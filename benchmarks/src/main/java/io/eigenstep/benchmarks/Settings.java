package io.eigenstep.benchmarks;

import java.io.File;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Objects;

/**
 * The inputs of a set of timings.
 *
 * @param networks the folder that holds the BioNetGen network files
 * @param quick true for a smoke test, which takes few and small cases and does not repeat its runs
 */
record Settings(File networks, boolean quick) implements Serializable {
    /** The system property in which the scripts pass the root folder of the checkout. */
    static final String ROOT_PROPERTY = "eigenstep.root";

    static Path root() {
        return Path.of(System.getProperty(ROOT_PROPERTY, "."));
    }

    /** Returns the module's build folder, which also holds the compiled C programs and the cached files. */
    static Path target() {
        return root().resolve("benchmarks/target");
    }

    /** Returns the installation prefix of SUNDIALS, whose libraries include OpenBLAS and KLU. */
    static Path sundials() {
        return Path.of(Objects.requireNonNull(System.getenv("SUNDIALS"), "the variable SUNDIALS is not set"));
    }

    static int cores() {
        return Runtime.getRuntime().availableProcessors();
    }

    /** Returns the given number of repetitions, or 1 in a smoke test. */
    int repetitions(int usual) {
        return quick ? 1 : usual;
    }

    /** Returns the given duration of a measurement, or 0 in a smoke test. */
    double seconds(double usual) {
        return quick ? 0 : usual;
    }
}
