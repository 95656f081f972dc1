package io.eigenstep.cli.option;

import io.eigenstep.Backend;
import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.run.LoadedProblem;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The command-line options that configure a single solver: the method, the relative tolerance, a fixed step size, and
 * the {@link IntegrationOptions}.
 */
public final class SolverOptions {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "mrk (default), mrk3, bdf, li3, li4, li5, li6, li7, radau5, bdf-like, gbdf,"
                    + " contractive or one-leg.")
    public String method = Method.mrk().name();

    @Mixin
    public AlphaOption alpha;

    @Option(
            names = "--rtol",
            paramLabel = "TOL",
            converter = Numbers.class,
            description = "Relative tolerance. Default: 1e-6.")
    public double relativeTolerance = 1e-6;

    @Mixin
    public IntegrationOptions integration;

    @Option(
            names = "--fixed-step",
            paramLabel = "H",
            converter = Numbers.class,
            description = "Equal steps without error control, at --max-order (default 5).")
    @Nullable
    public Double fixedStep;

    /** Builds the solver for a problem, with the number of threads given by {@code --threads}. */
    public Solver solver(LoadedProblem loaded) {
        return solver(loaded, integration.allThreads());
    }

    /**
     * Builds the solver for a problem, with the CPU threads of {@code host} instead of those given by
     * {@code --threads}.
     */
    public Solver solver(LoadedProblem loaded, Backend host) {
        Method chosen = alpha.method(method);
        integration.contractivity.check(List.of(chosen));
        Solver.Builder builder = integration.builder(loaded, chosen, relativeTolerance, host);
        Optional.ofNullable(fixedStep).ifPresent(builder::fixedStep);
        return builder.build();
    }

    /** Returns the absolute tolerance for a problem, or empty if the solver's automatic absolute tolerance is used. */
    public OptionalDouble absoluteTolerance(LoadedProblem loaded) {
        return integration.absoluteTolerance(loaded, relativeTolerance);
    }
}
