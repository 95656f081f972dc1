package io.eigenstep.cli;

import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to solve. */
final class SolverOptions {
    @Option(names = "--method", paramLabel = "NAME", description = "mrk (default), mrk3 or bdf.")
    String method = Method.mrk().name();

    @Option(
            names = "--rtol",
            paramLabel = "TOL",
            converter = Numbers.class,
            description = "Relative tolerance. Default: 1e-6.")
    double relativeTolerance = 1e-6;

    @Option(
            names = "--atol",
            paramLabel = "TOL",
            converter = Numbers.class,
            description = "Absolute tolerance. Default: a built-in problem's own; for a file, one that follows the size"
                    + " of each component.")
    @Nullable
    Double absoluteTolerance;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Default: all cores. The result does not depend on it.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--linear", paramLabel = "KIND", description = "Linear algebra: auto (default) or dense.")
    String linear = "auto";

    @Option(names = "--max-step", paramLabel = "H", converter = Numbers.class, description = "Longest step.")
    @Nullable
    Double maxStep;

    @Option(names = "--max-order", paramLabel = "P", description = "Highest order.")
    @Nullable
    Integer maxOrder;

    @Option(names = "--max-steps", paramLabel = "N", description = "Fail after N steps. Default: ten million.")
    @Nullable
    Long maxSteps;

    @Option(
            names = "--fixed-step",
            paramLabel = "H",
            converter = Numbers.class,
            description = "Equal steps without error control, at --max-order (default 5).")
    @Nullable
    Double fixedStep;

    Solver solver(Subject subject) {
        if (!List.of("auto", "dense").contains(linear)) {
            throw new IllegalArgumentException("there is no linear algebra '" + linear + "'; choose from auto, dense");
        }
        Solver.Builder builder = Solver.builder()
                .method(Method.named(method))
                .backend(ForkJoinBackend.withThreads(threads))
                .relativeTolerance(relativeTolerance);
        absoluteTolerance(subject).ifPresent(builder::absoluteTolerance);
        Optional.ofNullable(maxStep).ifPresent(builder::maxStep);
        Optional.ofNullable(maxOrder).ifPresent(builder::maxOrder);
        Optional.ofNullable(maxSteps).ifPresent(builder::maxSteps);
        Optional.ofNullable(fixedStep).ifPresent(builder::fixedStep);
        return builder.build();
    }

    /** Empty where the solver is left to choose. */
    OptionalDouble absoluteTolerance(Subject subject) {
        TestProblem builtIn = subject.builtIn();
        if (absoluteTolerance != null) {
            return OptionalDouble.of(absoluteTolerance);
        }
        return builtIn == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(builtIn.absoluteTolerance(relativeTolerance));
    }
}
