package io.eigenstep.cli.analyze;

import com.fasterxml.jackson.core.JsonGenerator;
import io.eigenstep.CircleCondition;
import io.eigenstep.Norm;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.option.ContractivityOptions;
import io.eigenstep.cli.output.Json;
import io.eigenstep.cli.output.Summary;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.Run;
import java.io.IOException;
import java.io.Writer;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Formats the results of {@code eigenstep analyze problem}, as collected by a {@link JacobianSurvey}, as a text table
 * or as JSON.
 */
record ProblemReport(LoadedProblem loaded, JacobianSurvey survey, Run run) {
    /** Highest order of the {@code contractive} method. Step size bounds are reported up to this order. */
    private static final int HIGHEST_ORDER = 4;

    /**
     * Returns a measure of stiffness: the largest estimated spectral radius of the Jacobian, multiplied by the length
     * of the integrated interval.
     */
    private double stiffness() {
        return survey.fastestRate * (run.end().time() - loaded.start());
    }

    private static double[] largestSteps(CircleCondition condition) {
        return IntStream.rangeClosed(1, HIGHEST_ORDER)
                .mapToDouble(condition::largestStep)
                .toArray();
    }

    String text() {
        double size = loaded.problem().size();
        boolean solved = survey.samples > 1;
        StringBuilder text = new StringBuilder(Summary.heading(loaded));
        text.append(String.format(
                Locale.ROOT,
                "%n%s%n%nStructure  %d nonzeros (%s%%), reaching %d below and %d above the diagonal%n"
                        + "%sStiffness  the fastest rate is about %s%s%n%n",
                solved
                        ? "The worst of " + survey.samples + " Jacobians along the solution."
                        : "The Jacobian at the start; with a span, it is sampled along the solution.",
                survey.nonzeros,
                Numbers.rounded(100 * survey.nonzeros / (size * size), 2),
                survey.lowerBandwidth,
                survey.upperBandwidth,
                solved ? String.format("Algebra    %s%n", run.statistics().linearSolver()) : "",
                Numbers.rounded(survey.fastestRate, 2),
                solved ? ", or " + Numbers.rounded(stiffness(), 2) + " over the span" : ""));
        text.append(String.format("%-24slargest contractive step of order%n%-11s %-11s", "", "norm", "rho"));
        text.append(String.format(" %-11s %-11s %-11s %s%n", "1", "2", "3", "4"));
        for (Norm norm : Norm.values()) {
            text.append(String.format("%-11s %s%n", ContractivityOptions.Norms.name(norm), cells(norm)));
        }
        return text.toString();
    }

    /**
     * Returns the table row for one norm: the radius ρ of the {@link CircleCondition} ‖J + ρI‖ ≤ ρ, and the largest
     * contractive step size at each order. If there is no such radius or it could not be computed, the row says so
     * instead.
     */
    private String cells(Norm norm) {
        JacobianSurvey.Finding finding = survey.findings.get(norm);
        if (finding == null) {
            return "too large to compute";
        }
        CircleCondition condition = finding.condition();
        if (!condition.holds()) {
            return "fails at t = " + Numbers.rounded(finding.time(), 4) + " in the "
                    + (norm == Norm.ONE ? "column" : "row") + " of "
                    + Console.printable(
                            loaded.problem().name(condition.failingRow().orElseThrow()));
        }
        StringBuilder cells = new StringBuilder(String.format("%-11s", Numbers.rounded(condition.radius(), 6)));
        for (double step : largestSteps(condition)) {
            cells.append(String.format(" %-11s", Numbers.bound(step, 4)));
        }
        return cells.toString().strip() + (finding.samples() < survey.samples ? " (at the start)" : "");
    }

    /** Writes the report as one JSON object, and closes the writer. */
    void writeJson(Writer writer) throws IOException {
        Json.writeObject(writer, json -> {
            json.writeStringField("problem", loaded.title());
            json.writeStringField("status", run.status());
            json.writeNumberField("unknowns", loaded.problem().size());
            json.writeNumberField("samples", survey.samples);
            json.writeNumberField("nonzeros", survey.nonzeros);
            json.writeNumberField("lowerBandwidth", survey.lowerBandwidth);
            json.writeNumberField("upperBandwidth", survey.upperBandwidth);
            json.writeStringField("linearSolver", run.statistics().linearSolver());
            json.writeNumberField("fastestRate", survey.fastestRate);
            json.writeNumberField("stiffness", stiffness());
            json.writeObjectFieldStart("norms");
            for (Norm norm : Norm.values()) {
                json.writeFieldName(ContractivityOptions.Norms.name(norm));
                JacobianSurvey.Finding finding = survey.findings.get(norm);
                if (finding == null) {
                    json.writeNull();
                } else {
                    write(finding, json);
                }
            }
            json.writeEndObject();
        });
    }

    private void write(JacobianSurvey.Finding finding, JsonGenerator json) throws IOException {
        CircleCondition condition = finding.condition();
        json.writeStartObject();
        json.writeBooleanField("holds", condition.holds());
        json.writeNumberField("rho", condition.radius());
        json.writeNumberField("time", finding.time());
        json.writeNumberField("samples", finding.samples());
        if (!condition.holds()) {
            int row = condition.failingRow().orElseThrow();
            json.writeNumberField("row", row);
            json.writeStringField("name", loaded.problem().name(row));
        }
        Json.writeVector(json, "largestSteps", largestSteps(condition));
        json.writeEndObject();
    }
}
