package io.eigenstep.models.internal.format.net;

import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.number;
import static io.eigenstep.models.internal.expression.Algebra.plus;
import static io.eigenstep.models.internal.expression.Algebra.times;

import io.eigenstep.Problem;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import io.eigenstep.models.internal.switches.Switches;
import io.eigenstep.models.internal.text.ExpansionLimit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A reaction network compiled to index tables and bytecode. Some parameters are kept symbolic, and the compiled network
 * can be reused for any values of those; the values of the other parameters are folded in as numbers.
 */
final class CompiledNetwork {
    final List<String> groupNames;
    final Tape groups;

    /** The indices of the parameters that are kept symbolic rather than folded in as numbers. */
    private final BitSet symbolic;

    private final double[] values;
    private final List<String> speciesNames;
    private final Kinetics kinetics;
    private final Switches switches;
    /**
     * Constant expressions that, if all are non-negative, guarantee that the rate laws keep the species non-negative.
     */
    private final Tape signs;

    /** The rate coefficients that depend only on parameters and numbers. */
    private final Tape rateConstants;

    /** The symbolic parameters that occur in rate coefficients that depend on time or the state. */
    private final BitSet inFormulas = new BitSet();

    CompiledNetwork(NetFile file, double[] values, BitSet symbolic) {
        NetworkReader reader = new NetworkReader(file, values, symbolic);
        int size = file.species().size();
        List<Expression> coefficients =
                reader.reactions.stream().map(Reaction::coefficient).toList();
        List<Expression> formulas =
                coefficients.stream().filter(formula -> !formula.isConstant()).toList();
        this.symbolic = symbolic;
        this.values = values;
        this.speciesNames = List.copyOf(reader.species.names());
        this.kinetics = new Kinetics(size, reader.reactions);
        this.switches =
                new Switches(formulas, clockDerivatives(size, reader.reactions), new ExpansionLimit().forLine(0));
        this.signs = Tape.of(reader.reactions.stream()
                .flatMap(reaction -> reaction.signs().stream())
                .toList());
        this.rateConstants =
                Tape.of(coefficients.stream().filter(Expression::isConstant).toList());
        this.groupNames = List.copyOf(reader.groups.keySet());
        this.groups = Tape.of(List.copyOf(reader.groups.values()));
        Tape steps = Tape.of(formulas);
        IntStream.range(0, steps.length())
                .mapToObj(steps::step)
                .filter(step -> step.operation() == Operation.PARAMETER)
                .forEach(step -> inFormulas.set(step.index()));
    }

    /**
     * Returns true if this network was compiled with exactly the wanted set of symbolic parameters, and with the given
     * values for all other parameters.
     */
    boolean isReusableFor(double[] newValues, BitSet wanted) {
        return symbolic.equals(wanted)
                && IntStream.range(0, values.length)
                        .allMatch(k -> symbolic.get(k) || Double.compare(values[k], newValues[k]) == 0);
    }

    /**
     * Returns the subset of the symbolic parameters that can stay symbolic at the given parameter values.
     *
     * <p>Two cases need constant folding. A zero parameter in a time- or state-dependent rate is removed from the set,
     * because folding a zero factor eliminates a formula that may be undefined. If a rate constant is not finite, the
     * set is empty, because only a folded value is reported with its line number.
     */
    BitSet symbolicAt(double[] newValues) {
        if (!Arrays.stream(rateConstants.evaluate(0, new double[0], newValues)).allMatch(Double::isFinite)) {
            return new BitSet();
        }
        BitSet kept = (BitSet) symbolic.clone();
        inFormulas.stream().filter(k -> newValues[k] == 0).forEach(kept::clear);
        return kept;
    }

    Problem problem(Constants constants) {
        double[] parameters = constants.parameters;
        Problem signed = switches.addBreakpointsTo(kinetics.problem(parameters, constants.initialState), parameters)
                .withNames(speciesNames)
                .withThreadSafe(true);
        boolean nonNegative =
                Arrays.stream(signs.evaluate(0, new double[0], parameters)).allMatch(sign -> sign >= 0)
                        && Arrays.stream(constants.initialState).allMatch(amount -> amount >= 0);
        return nonNegative ? signed.withNonNegative() : signed;
    }

    /**
     * Returns, by species index, the derivatives of the species that are constant or are changed only by reactions
     * whose mass-action factors never change. These are the candidates for clocks: many models measure time with a
     * species that is produced at a constant rate, from nothing or from an unchanging species.
     */
    private static Map<Integer, Expression> clockDerivatives(int size, List<Reaction> reactions) {
        boolean[] changing = new boolean[size];
        reactions.forEach(reaction -> reaction.changes().keySet().forEach(species -> changing[species] = true));
        Map<Integer, Expression> derivatives = new HashMap<>();
        IntStream.range(0, size).forEach(species -> derivatives.put(species, ZERO));
        for (Reaction reaction : reactions) {
            if (reaction.factors().stream().anyMatch(factor -> changing[factor])) {
                reaction.changes().keySet().forEach(derivatives::remove);
            } else {
                reaction.changes()
                        .forEach((species, change) -> derivatives.computeIfPresent(
                                species,
                                (unused, derivative) -> plus(derivative, times(number(change), reaction.rate()))));
            }
        }
        return derivatives;
    }
}
