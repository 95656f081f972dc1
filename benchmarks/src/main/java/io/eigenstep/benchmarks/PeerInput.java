package io.eigenstep.benchmarks;

import io.eigenstep.Problem;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.format.net.NetFile;
import io.eigenstep.models.internal.format.net.Network;
import io.eigenstep.models.internal.format.net.Reaction;
import io.eigenstep.models.internal.text.TextFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Writes problems as the files that {@code cvode_peer.c} reads, so that CVODE and eigenstep solve the same equations.
 * Each method returns the argument that names its file to that program.
 */
final class PeerInput {
    /** The largest accepted difference between f and its written form, relative to the magnitudes of the terms. */
    private static final double ROUNDOFF = 1e-12;

    private PeerInput() {}

    /** The reaction term g of a problem y′ = Ly + source + g(y). */
    private interface Kinetics {
        /** Returns component i of g(y). */
        double at(double[] y, int i);
    }

    /** Writes a mass-action network as a table of numbers. */
    static String network(Path netFile, Problem problem, Path file) throws IOException {
        double[] start = problem.initialState();
        List<Reaction> reactions = Network.reactions(NetFile.parse(TextFile.lines(netFile)));
        int changes = reactions.stream().mapToInt(r -> r.changes().size()).sum();
        StringBuilder table = new StringBuilder(start.length + " " + reactions.size() + " " + changes + "\n");
        Arrays.stream(start).forEach(amount -> table.append(amount).append('\n'));
        for (Reaction reaction : reactions) {
            List<Integer> factors = reaction.factors();
            Expression rate = reaction.coefficient();
            if (!rate.isNumber() || factors.size() > 2) {
                throw new IOException(netFile + " has a reaction that is not of mass action");
            }
            table.append(rate.value());
            for (int k = 0; k < 2; k++) {
                // A missing reactant is written as the index one past the last species, which the driver treats as the
                // constant 1.
                table.append(' ').append(k < factors.size() ? factors.get(k) : start.length);
            }
            table.append(' ').append(reaction.changes().size());
            reaction.changes().forEach((species, change) -> table.append(" " + species + " " + change));
            table.append('\n');
        }
        Files.writeString(file, table);
        return "network:" + file;
    }

    /** Writes a problem y′ = Ly + rate · y(1 − y)(y − ¼), where L is a sparse matrix. */
    static String nagumo(Problem problem, double rate, Path file) throws IOException {
        List<SortedMap<Integer, Double>> rows = jacobianAtZero(problem);
        for (int i = 0; i < rows.size(); i++) {
            rows.get(i).merge(i, rate / 4, Double::sum);
        }
        check(problem, rows, (y, i) -> rate * y[i] * (1 - y[i]) * (y[i] - 0.25));
        return operator(problem, rows, 1, rate, file);
    }

    /**
     * Writes a problem y′ = Ly + source + g(y), where L is a sparse matrix, and g is the Brusselator's kinetics for two
     * interleaved species.
     */
    static String brusselator(Problem problem, Path file) throws IOException {
        List<SortedMap<Integer, Double>> rows = jacobianAtZero(problem);
        for (int u = 0; u < rows.size(); u += 2) {
            rows.get(u).merge(u, 4.4, Double::sum);
            rows.get(u).remove(u + 1);
            rows.get(u + 1).remove(u);
        }
        check(problem, rows, (y, i) -> {
            double u = y[i - i % 2];
            double gain = u * u * y[i - i % 2 + 1];
            return i % 2 == 0 ? gain - 4.4 * u : 3.4 * u - gain;
        });
        return operator(problem, rows, 2, 0, file);
    }

    /** Returns the rows of the problem's sparse Jacobian at y = 0, each as a map from column to value. */
    private static List<SortedMap<Integer, Double>> jacobianAtZero(Problem problem) {
        if (!(Internals.definition(problem).jacobian instanceof ProblemDefinition.Sparse sparse)) {
            throw new IllegalArgumentException("the problem has no sparse Jacobian");
        }
        int[] slots = sparse.slots();
        double[] values = new double[slots.length];
        sparse.function().get().evaluate(0, new double[problem.size()], values);
        int[] columns = sparse.layout().columnOfEachSlot();
        List<SortedMap<Integer, Double>> rows = Stream.<SortedMap<Integer, Double>>generate(TreeMap::new)
                .limit(problem.size())
                .toList();
        for (int k = 0; k < slots.length; k++) {
            rows.get(sparse.layout().rows[slots[k]]).merge(columns[slots[k]], values[k], Double::sum);
        }
        return rows;
    }

    private static double[] evaluate(Problem problem, double[] y) {
        double[] f = new double[y.length];
        problem.rightHandSide().evaluate(0, y, f);
        return f;
    }

    /** Checks at a random state that f(y) = Ly + f(0) + g(y), where L has the given rows and g is the kinetics. */
    private static void check(Problem problem, List<SortedMap<Integer, Double>> rows, Kinetics kinetics) {
        double[] y = new Random(1).doubles(problem.size()).toArray();
        double[] f = evaluate(problem, y);
        double[] source = evaluate(problem, new double[y.length]);
        for (int i = 0; i < y.length; i++) {
            double sum = source[i] + kinetics.at(y, i);
            double scale = 1 + Math.abs(sum);
            for (Map.Entry<Integer, Double> entry : rows.get(i).entrySet()) {
                sum += entry.getValue() * y[entry.getKey()];
                scale += Math.abs(entry.getValue());
            }
            if (!(Math.abs(sum - f[i]) <= ROUNDOFF * scale)) {
                throw new IllegalStateException("CVODE's equation " + i + " would differ from the built-in problem's");
            }
        }
    }

    /** Writes the sizes, the reaction rate, the compressed rows of L, the initial state and the source term f(0). */
    private static String operator(
            Problem problem, List<SortedMap<Integer, Double>> rows, int species, double rate, Path file)
            throws IOException {
        int size = rows.size();
        int entries = rows.stream().mapToInt(Map::size).sum();
        ByteBuffer out = ByteBuffer.allocate(
                        Integer.BYTES * (4 + size + entries) + Double.BYTES * (1 + entries + 2 * size))
                .order(ByteOrder.nativeOrder());
        out.putInt(size).putInt(entries).putInt(species).putDouble(rate).putInt(0);
        int rowEnd = 0;
        for (Map<Integer, Double> row : rows) {
            rowEnd += row.size();
            out.putInt(rowEnd);
        }
        rows.forEach(row -> row.keySet().forEach(out::putInt));
        rows.forEach(row -> row.values().forEach(out::putDouble));
        Arrays.stream(problem.initialState()).forEach(out::putDouble);
        Arrays.stream(evaluate(problem, new double[size])).forEach(out::putDouble);
        Files.write(file, out.array());
        return "operator:" + file;
    }
}
