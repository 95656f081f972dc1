package io.eigenstep.cli.analyze;

import io.eigenstep.Method;
import io.eigenstep.Tableau;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.ExitCode;
import io.eigenstep.cli.option.AlphaOption;
import io.eigenstep.cli.option.OutputFiles;
import io.eigenstep.cli.plot.StabilityPlot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The {@code eigenstep analyze method} command, which prints the order, eigenvalues and stability properties of a
 * method's constant-step formulas, and optionally plots a stability region.
 */
@Command(
        name = "method",
        description = "Show the order, the eigenvalues and the stability of a method's formulas, at a constant step.",
        customSynopsis = "eigenstep analyze method NAME [options]",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  eigenstep analyze method li5 --plot li5.png",
            "  eigenstep analyze method bdf-like --alpha 1 --order 3"
        })
public final class AnalyzeMethodCommand implements Callable<Integer> {
    /**
     * Order of the formula whose stability region is plotted by default; a method without this order has its highest
     * order plotted. This is the highest order at which BDF is used in practice, where the comparison with BDF is most
     * informative.
     */
    private static final int PLOTTED_ORDER = 5;

    private final Console console;

    @Parameters(paramLabel = "NAME", description = "A method that 'eigenstep list' names.")
    String name = "";

    @Mixin
    AlphaOption alpha;

    @Option(
            names = "--order",
            paramLabel = "P",
            description = "Only the formula of this order. Default: all in the table; in the plot, 5 or the highest.")
    @Nullable
    Integer order;

    @Option(names = "--json", description = "Write JSON, with the coefficients, in place of the table.")
    boolean json;

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            description = "Draw the stability region and that of BDF of the same order, as .png or .svg.")
    @Nullable
    Path plot;

    public AnalyzeMethodCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Method method = alpha.method(name);
        List<Tableau> formulas = chosen(method.tableaux());
        new OutputFiles().checkPlot(plot);
        if (json) {
            MethodReport.writeJson(method, formulas, OutputFiles.open(OutputFiles.STANDARD_OUTPUT, console));
        } else {
            console.print(MethodReport.text(method, formulas));
        }
        if (plot != null) {
            Tableau drawn = formulas.stream()
                    .filter(formula -> formula.order() == PLOTTED_ORDER)
                    .findFirst()
                    .orElse(formulas.get(formulas.size() - 1));
            StabilityPlot.write(alpha.describe(name), drawn, plot);
        }
        return ExitCode.SUCCESS;
    }

    /** Returns all formulas, or only the first formula of the order given by {@code --order}. */
    private List<Tableau> chosen(List<Tableau> formulas) {
        if (order == null) {
            return formulas;
        }
        int wanted = order;
        return List.of(formulas.stream()
                .filter(formula -> formula.order() == wanted)
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException(name + " has no formula of order " + wanted + ", only of "
                                + formulas.stream()
                                        .map(formula -> String.valueOf(formula.order()))
                                        .distinct()
                                        .collect(Collectors.joining(", ")))));
    }
}
