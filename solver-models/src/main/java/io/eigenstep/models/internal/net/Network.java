package io.eigenstep.models.internal.net;

import io.eigenstep.Problem;
import io.eigenstep.models.internal.expression.Evaluator;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Expression.Constant;
import io.eigenstep.models.internal.expression.TimeSwitches;
import io.eigenstep.models.internal.expression.TimeSwitches.Line;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A reaction network as a problem and its observed groups. */
public final class Network {
    private final Problem problem;
    private final List<String> groupNames;
    private final Evaluator groups;

    private Network(NetworkReader read) {
        double[] start = read.initialState;
        Kinetics kinetics = new Kinetics(start.length, read.reactions, read.program);
        List<Expression> coefficients = read.reactions.stream()
                .map(Reaction::coefficient)
                .filter(coefficient -> !(coefficient instanceof Constant))
                .toList();
        Problem signed = Problem.of(kinetics::slope, start)
                .withNames(read.species.names())
                .withSparseJacobian(kinetics.pattern(), kinetics::jacobian)
                .withStops(TimeSwitches.find(read.program, coefficients, clocks(start, read.reactions)))
                .withThreadSafe(true);
        boolean nonNegative = read.reactions.stream().allMatch(Reaction::keepsSigns)
                && Arrays.stream(start).allMatch(amount -> amount >= 0);
        this.problem = nonNegative ? signed.withNonNegative() : signed;
        this.groupNames = List.copyOf(read.groups.keySet());
        this.groups = read.program.compile(List.copyOf(read.groups.values()));
    }

    /** The network of a file, with some parameters or initial amounts replaced. */
    public static Network of(NetFile file, Map<String, Double> overrides) {
        return new Network(new NetworkReader(file, overrides));
    }

    /** The reactions of a file, for a program that hands them to another solver. */
    public static List<Reaction> reactions(NetFile file) {
        return List.copyOf(new NetworkReader(file, Map.of()).reactions);
    }

    public Problem problem() {
        return problem;
    }

    public List<String> observableNames() {
        return groupNames;
    }

    public double[] observables(double t, double[] y) {
        double[] values = new double[groupNames.size()];
        groups.evaluate(t, y, values, 0);
        return values;
    }

    /**
     * The species that change at a constant rate, or not at all, in a run from t = 0. Many models keep time with one,
     * made from nothing or from a species that never changes.
     */
    private static Map<Integer, Line> clocks(double[] start, List<Reaction> reactions) {
        boolean[] changing = new boolean[start.length];
        reactions.forEach(reaction -> reaction.changes().keySet().forEach(species -> changing[species] = true));
        double[] slopes = new double[start.length];
        for (Reaction reaction : reactions) {
            double rate = reaction.coefficient() instanceof Constant constant ? constant.value() : Double.NaN;
            for (int factor : reaction.factors()) {
                rate *= changing[factor] ? Double.NaN : start[factor];
            }
            for (Map.Entry<Integer, Integer> change : reaction.changes().entrySet()) {
                slopes[change.getKey()] += change.getValue() * rate;
            }
        }
        Map<Integer, Line> clocks = new HashMap<>();
        for (int species = 0; species < start.length; species++) {
            if (!Double.isNaN(slopes[species])) {
                clocks.put(species, new Line(start[species], slopes[species]));
            }
        }
        return clocks;
    }
}
