package io.eigenstep.cli.analyze;

import io.eigenstep.LinearMultistep;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.ExitCode;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.option.OutputFiles;
import io.eigenstep.cli.output.Json;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The {@code eigenstep analyze threshold} command, which prints the linear multistep formula that is contractive for
 * the largest step sizes, given its number of steps and its order. The quantity maximized is the threshold factor S: on
 * a problem with ‖J + ρI‖ ≤ ρ for some radius ρ, the formula is contractive for h ≤ S/ρ.
 */
@Command(
        name = "threshold",
        description = "Find the linear multistep formula that is contractive for the longest steps.",
        customSynopsis = "eigenstep analyze threshold --steps K --order P [options]",
        sortOptions = false,
        footer = {"", "Example:", "  eigenstep analyze threshold --steps 9 --order 6"})
public final class AnalyzeThresholdCommand implements Callable<Integer> {
    private final Console console;

    @Option(names = "--steps", paramLabel = "K", required = true, description = "The number of steps, from 1 to 30.")
    int steps;

    @Option(names = "--order", paramLabel = "P", required = true, description = "The order, from 1 to 10.")
    int order;

    @Option(
            names = "--linear-problems",
            description = "The threshold R for linear problems with a constant matrix, in place of S.")
    boolean linear;

    @Option(names = "--json", description = "Write JSON in place of the table.")
    boolean json;

    public AnalyzeThresholdCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Optional<LinearMultistep> formula = linear
                ? Optional.of(LinearMultistep.optimalForLinear(steps, order))
                : LinearMultistep.optimal(steps, order);
        double threshold = formula.map(linear ? LinearMultistep::linearThreshold : LinearMultistep::threshold)
                .orElse(0.0);
        double[] alpha = formula.map(LinearMultistep::alpha).orElse(new double[0]);
        double[] beta = formula.map(LinearMultistep::beta).orElse(new double[0]);
        if (json) {
            writeJson(threshold, alpha, beta);
        } else {
            console.print(text(threshold, alpha, beta));
        }
        return ExitCode.SUCCESS;
    }

    private void writeJson(double threshold, double[] alpha, double[] beta) throws IOException {
        Json.writeObject(OutputFiles.open(OutputFiles.STANDARD_OUTPUT, console), out -> {
            out.writeNumberField("threshold", threshold);
            Json.writeVector(out, "alpha", alpha);
            Json.writeVector(out, "beta", beta);
        });
    }

    private String text(double threshold, double[] alpha, double[] beta) {
        String name = linear ? "R" : "S";
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "%s(%d, %d) = %s%n",
                name,
                steps,
                order,
                Double.isInfinite(threshold) ? "Infinity" : Numbers.bound(threshold, 10)));
        if (alpha.length == 0) {
            return text + String.format("No such formula is contractive at any step size; try more steps.%n");
        }
        text.append(String.format(
                "sum alpha[j] y[j] = h sum beta[j] f[j] is contractive for h <= %s/rho.%n%n%3s %24s %24s%n",
                name, "j", "alpha", "beta"));
        for (int j = 0; j <= steps; j++) {
            if (alpha[j] != 0 || beta[j] != 0) {
                text.append(String.format(Locale.ROOT, "%3d %24s %24s%n", j, alpha[j], beta[j]));
            }
        }
        return text.toString();
    }
}
