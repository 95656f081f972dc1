package io.eigenstep.cli.output;

import io.eigenstep.Certificate;
import io.eigenstep.Method;
import io.eigenstep.Statistics;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.option.SolverOptions;
import io.eigenstep.cli.run.Columns;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.Run;
import io.eigenstep.problems.TestProblem;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Formats the human-readable summary of a run: final state, accuracy, method, work counters and time. */
public final class Summary {
    /**
     * Largest number of output values that the summary lists in full. Of a longer list, only the first and last few are
     * shown.
     */
    private static final int MAX_LISTED_VALUES = 20;

    private static final int SHOWN_AT_EACH_END = 4;

    private Summary() {}

    /** Returns one line with the problem's title, number of unknowns and time span. */
    public static String heading(LoadedProblem loaded) {
        return Console.printable(loaded.title()) + ": " + loaded.problem().size() + " unknowns, t from "
                + Numbers.brief(loaded.start()) + " to " + Numbers.brief(loaded.end());
    }

    /**
     * Returns the summary of a run.
     *
     * @param checked the result of {@code --check}, or null
     */
    public static String of(
            LoadedProblem loaded, SolverOptions options, Columns columns, Run run, @Nullable CheckedRows checked) {
        StringBuilder text = new StringBuilder(heading(loaded));
        text.append(String.format(
                "%n%n%s at t = %s%n",
                run.failure() == null ? "State" : "FAILED. Last state",
                Numbers.brief(run.end().time())));
        appendValues(
                text,
                columns.names(),
                columns.values(run.end().time(), run.end().state()),
                checked == null ? new double[0] : checked.digitsAt(run.end().time()));
        text.append(System.lineSeparator());

        OptionalDouble absolute = options.absoluteTolerance(loaded);
        TestProblem builtIn = loaded.builtIn();
        if (builtIn != null && loaded.hasOwnSpan(run.end().time())) {
            double relative = options.relativeTolerance;
            builtIn.correctDigits(run.end().state(), relative, absolute.orElse(builtIn.absoluteTolerance(relative)))
                    .ifPresent(digits ->
                            line(text, "Accuracy", String.format(Locale.ROOT, "%.1f correct digits (mescd)", digits)));
        }
        if (checked != null) {
            line(text, "Checked", "at least " + checked.leastDigits() + " digits agree with a second run");
        }
        String control = options.fixedStep != null
                ? "fixed step " + Numbers.brief(options.fixedStep)
                : "rtol " + Numbers.brief(options.relativeTolerance) + ", atol "
                        + (absolute.isPresent() ? Numbers.brief(absolute.getAsDouble()) : "automatic");
        String limits = options.integration.contractivity.ratioLimits ? " with ratio limits" : "";
        line(text, "Method", options.alpha.describe(options.method) + limits + ", " + control);
        Statistics work = run.statistics();
        if (options.method.equals(Method.gbdf().name())) {
            line(text, "Index", "the stiffness index reached " + work.stiffnessIndex());
        }
        if (work.helperSteps() > 0) {
            line(text, "Helper", work.helperSteps() + " of the steps were not the formula's own");
        }
        if (!loaded.problem().events().isEmpty()) {
            line(text, "Events", work.events() + " fired");
        }
        work.certificate().ifPresent(certificate -> appendCertificate(text, certificate, work.steps()));
        line(text, "Algebra", work.linearSolver() + ", " + options.integration.describeThreads());
        line(text, "Work", work.toString().replaceFirst("\\), ([0-9]+ eval)", "),\n          $1"));
        line(text, "Time", Numbers.rounded(run.seconds(), 3) + " s");
        return text.toString();
    }

    private static void appendCertificate(StringBuilder text, Certificate certificate, long steps) {
        String indent = System.lineSeparator() + "          ";
        line(text, "Guarantee", certificate.toString().replace("; ", ";" + indent));
        if (2 * certificate.backwardEulerSteps() > steps) {
            line(text, "", "Most steps are of order 1, so expect half as many digits as rtol has.");
        }
    }

    /** Appends a line for each value, with its checked digits unless {@code digits} is empty. */
    private static void appendValues(StringBuilder text, List<String> names, double[] values, double[] digits) {
        int hidden = names.size() > MAX_LISTED_VALUES ? names.size() - 2 * SHOWN_AT_EACH_END : 0;
        for (int k = 0; k < names.size(); k++) {
            if (hidden > 0 && k == SHOWN_AT_EACH_END) {
                text.append(String.format(Locale.ROOT, "  ... %d more; --output writes them all%n", hidden));
            } else if (k < SHOWN_AT_EACH_END || k >= SHOWN_AT_EACH_END + hidden) {
                String value = Numbers.brief(values[k]);
                String cell = digits.length == 0 ? value : String.format("%-15s %4s digits", value, digits[k]);
                text.append(String.format("  %-15s %s%n", Console.printable(names.get(k)), cell));
            }
        }
    }

    private static void line(StringBuilder text, String label, String value) {
        text.append(String.format("%-9s %s%n", label, value));
    }
}
