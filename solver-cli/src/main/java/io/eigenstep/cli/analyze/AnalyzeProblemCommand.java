package io.eigenstep.cli.analyze;

import io.eigenstep.IntegrationException;
import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.ExitCode;
import io.eigenstep.cli.option.IntegrationOptions;
import io.eigenstep.cli.option.OutputFiles;
import io.eigenstep.cli.option.ProblemOptions;
import io.eigenstep.cli.output.RunProgress;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.Run;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The {@code eigenstep analyze problem} command. Integrates a problem, samples its Jacobian along the solution, and
 * reports sparsity and stiffness. It also reports the largest step sizes at which the {@code contractive} method keeps
 * two numerical solutions from moving apart.
 */
@Command(
        name = "problem",
        description = {
            "Show the structure, the stiffness and the contractive steps of a problem.",
            "It is solved, and its Jacobian is sampled on the way.",
            "Without --t-end, a .net file is analyzed at its start."
        },
        customSynopsis = "eigenstep analyze problem PROBLEM|FILE [options]",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  eigenstep analyze problem advection --size 1000",
            "  eigenstep analyze problem model.net --t-end 10 --json"
        })
public final class AnalyzeProblemCommand implements Callable<Integer> {
    private static final double RELATIVE_TOLERANCE = 1e-6;

    private final Console console;

    @Mixin
    ProblemOptions problemOptions;

    @Option(names = "--json", description = "Write JSON in place of the table.")
    boolean json;

    public AnalyzeProblemCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        LoadedProblem loaded = problemOptions.loadWithOptionalEnd(console);
        if (loaded.problem().hasMassMatrix()) {
            throw new IllegalArgumentException(loaded.title()
                    + " has algebraic equations or a mass matrix, and the analysis holds only for y' = f");
        }
        if (loaded.direction() < 0) {
            throw new IllegalArgumentException(
                    "a problem is analyzed forwards in time, so --t-end may not lie before the start");
        }
        Solver solver = new IntegrationOptions()
                .builder(loaded, Method.mrk(), RELATIVE_TOLERANCE)
                .build();
        JacobianSurvey survey = new JacobianSurvey(loaded);
        Run run = Run.of(
                solver,
                loaded,
                () -> console.interactive()
                        ? List.of(survey, new RunProgress(loaded, console.err()))
                        : List.of(survey));
        ProblemReport report = new ProblemReport(loaded, survey, run);
        if (json) {
            report.writeJson(OutputFiles.open(OutputFiles.STANDARD_OUTPUT, console));
        } else {
            console.print(report.text());
        }
        IntegrationException failure = run.failure();
        if (failure != null) {
            console.printMessage("the analysis ends where the integration failed");
            console.err().println(Console.printable(String.valueOf(failure.getMessage())));
        }
        return failure == null ? ExitCode.SUCCESS : ExitCode.INTEGRATION_FAILED;
    }
}
