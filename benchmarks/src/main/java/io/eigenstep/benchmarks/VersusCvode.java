package io.eigenstep.benchmarks;

import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/**
 * Prints the comparison of CVODE, {@code mrk} and {@code bdf} at equal achieved accuracy, or searches for CVODE's
 * fastest settings. The script {@code benchmarks/versus-cvode} builds the CVODE drivers and starts this class.
 */
public final class VersusCvode {
    private VersusCvode() {}

    /** Runs the comparison. The arguments are those of the {@code versus-cvode} script. */
    public static void main(String[] arguments) {
        try {
            if (arguments[0].equals("small")) {
                small();
                return;
            }
            Settings settings = new Settings(new File(arguments[1]), false);
            List<LargeCase> cases = LargeCase.named(List.of(arguments).subList(2, arguments.length));
            if (arguments[0].equals("large")) {
                large(cases, settings);
            } else {
                for (LargeCase each : cases) {
                    LargeCase.DIGITS.forEach(new LargeRun(each, settings)::calibrate);
                }
            }
        } catch (IOException | IllegalArgumentException fault) {
            System.err.println("versus-cvode: " + fault);
            System.exit(2);
        }
    }

    private static void small() throws IOException {
        List<double[]> rows = SmallCases.measure(new Settings(new File(""), false));
        for (int problem = 0; problem < rows.size(); problem++) {
            double[] seconds = rows.get(problem);
            for (int k = 0; k < seconds.length; k++) {
                System.out.printf(
                        Locale.ROOT,
                        "%-16s %-6s %10.3f ms %6.2fx%n",
                        SmallCases.NAMES.get(problem),
                        SmallCases.SOLVERS.get(k),
                        1e3 * seconds[k],
                        seconds[0] / seconds[k]);
            }
        }
        System.out.printf(
                Locale.ROOT,
                "%nGeometric mean of CVODE's time over ours: mrk %.2f, bdf %.2f%n",
                SmallCases.meanSpeedUp(rows, 1),
                SmallCases.meanSpeedUp(rows, 2));
    }

    private static void large(List<LargeCase> cases, Settings settings) throws IOException {
        LargeComparison comparison = new LargeComparison(cases, settings);
        for (int digits : LargeCase.DIGITS) {
            System.out.printf(
                    "%nSeconds (rtol = atol) for %d correct digits:%n%s", digits, comparison.warmTable(digits));
        }
        System.out.printf("%nSeconds of a first run, for 4 correct digits:%n%s", comparison.firstRunTable());
    }
}
