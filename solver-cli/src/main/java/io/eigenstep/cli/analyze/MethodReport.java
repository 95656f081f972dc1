package io.eigenstep.cli.analyze;

import com.fasterxml.jackson.core.JsonGenerator;
import io.eigenstep.Method;
import io.eigenstep.Tableau;
import io.eigenstep.cli.output.Json;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/** Formats the properties of a method's formulas (order, eigenvalues, stability) as a text table or as JSON. */
final class MethodReport {
    private MethodReport() {}

    /** Returns a text table with one row per property and one column per formula. */
    static String text(Method method, List<Tableau> formulas) {
        List<Map<String, String>> columns =
                formulas.stream().map(MethodReport::column).toList();
        StringBuilder text = new StringBuilder(String.format("%s: %s%n%n", method.name(), method.description()));
        int width = columns.stream()
                .flatMap(column -> column.values().stream())
                .mapToInt(String::length)
                .max()
                .orElseThrow();
        // The table has one eigenvalue row per stage. No formula has more stages than the last, so the last formula
        // supplies the row labels.
        Map<String, String> last = columns.get(columns.size() - 1);
        for (String label : last.keySet()) {
            text.append(String.format("%-29s", label));
            columns.forEach(column -> text.append(String.format(" %" + width + "s", column.getOrDefault(label, "-"))));
            text.append(System.lineSeparator());
        }
        text.append(String.format("%nAlgebraic stability is tested with Li's diagonal matrices G and Q.%n"));
        if ("0".equals(last.get("eigenvalue 1"))) {
            text.append(String.format("A stage with the eigenvalue 0 is an old point, and needs no block.%n"));
        }
        if (method.equals(Method.gbdf())) {
            text.append(String.format("These are its formulas on stiff first-order equations, which are BDF.%n"));
        }
        return text.toString();
    }

    private static Map<String, String> column(Tableau formula) {
        Map<String, String> cells = new LinkedHashMap<>();
        cells.put("order", String.valueOf(formula.order()));
        cells.put("stage order", String.valueOf(formula.stageOrder()));
        cells.put("stages", String.valueOf(formula.nodes().length));
        cells.put("back values", String.valueOf(formula.alpha().length));
        cells.put(
                "conditions B,C,D,E",
                Arrays.stream(Tableau.Condition.values())
                        .map(condition -> String.valueOf(formula.degree(condition)))
                        .collect(Collectors.joining(",")));
        cells.put("real eigenvalues", cellText(formula.hasRealEigenvalues()));
        List<Tableau.Eigenvalue> eigenvalues = formula.eigenvalues();
        for (int i = 0; i < eigenvalues.size(); i++) {
            Tableau.Eigenvalue value = eigenvalues.get(i);
            String layout = value.imaginary() == 0 ? "%.4f" : "%.4f%+.4fi";
            String cell = String.format(Locale.ROOT, layout, value.real(), value.imaginary());
            cells.put("eigenvalue " + (i + 1), cell.matches("-?0\\.0+") ? "0" : cell);
        }
        cells.put("A(alpha) angle, degrees", String.format(Locale.ROOT, "%.2f", formula.stabilityAngle()));
        cells.put(
                "spectral radius at infinity", String.format(Locale.ROOT, "%.3f", formula.spectralRadiusAtInfinity()));
        cells.put("algebraically stable", cellText(formula.isAlgebraicallyStable()));
        cells.put("diagonally stable", cellText(formula.isDiagonallyStable()));
        cells.put("B-convergence order", cellText(formula.bConvergenceOrder()));
        cells.put("optimal B-convergence order", cellText(formula.optimalBConvergenceOrder()));
        return cells;
    }

    private static String cellText(boolean holds) {
        return holds ? "yes" : "no";
    }

    private static String cellText(OptionalInt order) {
        return order.isPresent() ? String.valueOf(order.getAsInt()) : "-";
    }

    /** Writes the properties and coefficients of the formulas as one JSON object, and closes the writer. */
    static void writeJson(Method method, List<Tableau> formulas, Writer writer) throws IOException {
        Json.writeObject(writer, json -> {
            json.writeStringField("method", method.name());
            json.writeArrayFieldStart("formulas");
            for (Tableau formula : formulas) {
                json.writeStartObject();
                writeProperties(json, formula);
                Json.writeVector(json, "alpha", formula.alpha());
                Json.writeVector(json, "nodes", formula.nodes());
                Json.writeVector(json, "gamma", formula.gamma());
                writeRows(json, "c11", formula.c11());
                writeRows(json, "c12", formula.c12());
                json.writeEndObject();
            }
            json.writeEndArray();
        });
    }

    private static void writeProperties(JsonGenerator json, Tableau formula) throws IOException {
        json.writeNumberField("order", formula.order());
        json.writeNumberField("stageOrder", formula.stageOrder());
        json.writeObjectFieldStart("conditions");
        for (Tableau.Condition condition : Tableau.Condition.values()) {
            json.writeNumberField(condition.name(), formula.degree(condition));
        }
        json.writeEndObject();
        json.writeBooleanField("realEigenvalues", formula.hasRealEigenvalues());
        writeRows(
                json,
                "eigenvalues",
                formula.eigenvalues().stream()
                        .map(value -> new double[] {value.real(), value.imaginary()})
                        .toArray(double[][]::new));
        json.writeNumberField("stabilityAngle", formula.stabilityAngle());
        json.writeNumberField("spectralRadiusAtInfinity", formula.spectralRadiusAtInfinity());
        json.writeBooleanField("algebraicallyStable", formula.isAlgebraicallyStable());
        json.writeBooleanField("diagonallyStable", formula.isDiagonallyStable());
        writeOrder(json, "bConvergenceOrder", formula.bConvergenceOrder());
        writeOrder(json, "optimalBConvergenceOrder", formula.optimalBConvergenceOrder());
    }

    private static void writeOrder(JsonGenerator json, String name, OptionalInt order) throws IOException {
        if (order.isPresent()) {
            json.writeNumberField(name, order.getAsInt());
        } else {
            json.writeNullField(name);
        }
    }

    private static void writeRows(JsonGenerator json, String name, double[][] rows) throws IOException {
        json.writeArrayFieldStart(name);
        for (double[] row : rows) {
            json.writeArray(row, 0, row.length);
        }
        json.writeEndArray();
    }
}
