package io.eigenstep.cli.option;

import io.eigenstep.Backend;
import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The solver options that are independent of the method and the relative tolerance: absolute tolerance, threads,
 * device, linear solver, limits and contractivity. They are separate from {@link SolverOptions} because {@code compare}
 * varies the method and the relative tolerance.
 */
public final class IntegrationOptions {
    @Option(
            names = "--atol",
            paramLabel = "TOL",
            converter = Numbers.class,
            description = "Absolute tolerance. Default: a built-in problem's own, if it has one; else one that follows"
                    + " the size of each component.")
    @Nullable
    Double absoluteTolerance;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Default: all cores. The result does not depend on it.")
    public int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    DeviceOption device = new DeviceOption();

    @Option(
            names = "--linear",
            paramLabel = "KIND",
            description = "Linear solver: auto (default), dense, band, sparse, krylov, multigrid or matrix-free.")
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
            names = "--time-limit",
            paramLabel = "SECONDS",
            converter = Numbers.class,
            description = "Fail after so long, with the rows so far.")
    @Nullable
    Double timeLimit;

    @Mixin
    public ContractivityOptions contractivity = new ContractivityOptions();

    /** Returns a CPU backend with the number of threads given by {@code --threads}. */
    Backend allThreads() {
        return ForkJoinBackend.withThreads(threads);
    }

    public Solver.Builder builder(LoadedProblem loaded, Method method, double relativeTolerance) {
        return builder(loaded, method, relativeTolerance, allThreads());
    }

    Solver.Builder builder(LoadedProblem loaded, Method method, double relativeTolerance, Backend host) {
        Solver.Builder builder = Solver.builder()
                .backend(device.backend(host))
                .linearSolver(linearSolver())
                .relativeTolerance(relativeTolerance);
        contractivity.apply(builder, method, loaded);
        absoluteTolerance(loaded, relativeTolerance).ifPresent(builder::absoluteTolerance);
        Optional.ofNullable(maxStep).ifPresent(builder::maxStep);
        Optional.ofNullable(maxOrder).ifPresent(builder::maxOrder);
        Optional.ofNullable(maxSteps).ifPresent(builder::maxSteps);
        Optional.ofNullable(timeLimit)
                .ifPresent(seconds -> builder.timeLimit(Duration.ofNanos(Math.round(1e9 * seconds))));
        return builder;
    }

    /**
     * Returns a builder for a reference run. Only {@code --threads} and {@code --max-step} are applied, since other
     * options could limit the accuracy or the number of steps.
     */
    public Solver.Builder referenceBuilder(LoadedProblem loaded, Method method, double relativeTolerance) {
        IntegrationOptions unlimited = new IntegrationOptions();
        unlimited.threads = threads;
        unlimited.maxStep = maxStep;
        return unlimited.builder(loaded, method, relativeTolerance);
    }

    public String describeThreads() {
        return threads == 1 ? "1 thread" : "up to " + threads + " threads";
    }

    private LinearSolver linearSolver() {
        Map<String, LinearSolver> byName = new LinkedHashMap<>();
        for (LinearSolver kind : LinearSolver.values()) {
            byName.put(kind.name().toLowerCase(Locale.ROOT).replace('_', '-'), kind);
        }
        LinearSolver chosen = byName.get(linear);
        if (chosen == null) {
            throw new IllegalArgumentException(
                    "there is no linear solver '" + linear + "'; choose from " + String.join(", ", byName.keySet()));
        }
        return chosen;
    }

    /**
     * Returns the value of {@code --atol}, or else a built-in problem's own absolute tolerance. The result is empty if
     * the solver's automatic absolute tolerance is to be used.
     */
    OptionalDouble absoluteTolerance(LoadedProblem loaded, double relativeTolerance) {
        TestProblem builtIn = loaded.builtIn();
        if (absoluteTolerance != null) {
            return OptionalDouble.of(absoluteTolerance);
        }
        return builtIn == null || builtIn.prefersAutomaticTolerance()
                ? OptionalDouble.empty()
                : OptionalDouble.of(builtIn.absoluteTolerance(relativeTolerance));
    }
}
