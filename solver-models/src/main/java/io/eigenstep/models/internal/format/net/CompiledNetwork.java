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
 * A reaction network compiled to index tables and bytecode. Some parameters are kept symbolic, which means that their
 * values can change without recompilation. The other parameters are replaced by their values at compile time.
 */
final class CompiledNetwork {
    final List<String> groupNames;
    final Tape groups;

    /**
     * The indices of the parameters that the compiled code reads at run time, so that their values can change without
     * recompilation. The other parameters were replaced by their values at compile time.
     */
    private final BitSet symbolic;

    private final double[] values;
    private final List<String> speciesNames;
    private final Kinetics kinetics;
    private final Switches switches;
    /**
     * Expressions in the parameters, such as rate constants, whose signs show whether the rate laws keep all species
     * amounts non-negative. That is guaranteed if every expression is at least zero. A rate law that can give no such
     * guarantee contributes the number −1.
     */
    private final Tape signs;

    /**
     * The rate coefficients that depend only on parameters and numbers. They are evaluated for each new set of
     * parameter values, to check that all are finite.
     */
    private final Tape rateConstants;

    /**
     * The indices of the parameters that a time- or state-dependent rate coefficient reads at run time. If such a
     * parameter is set to zero, the network is compiled with the literal 0 in its place. Constant folding then removes
     * any formula that is multiplied by that zero and might evaluate to NaN.
     */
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
     * Returns true if this compiled network can be reused for new parameter values. The parameters that it keeps as
     * symbols must be exactly those in {@code wanted}, and all other parameters must have unchanged values.
     */
    boolean isReusableFor(double[] newValues, BitSet wanted) {
        return symbolic.equals(wanted)
                && IntStream.range(0, values.length)
                        .allMatch(k -> symbolic.get(k) || Double.compare(values[k], newValues[k]) == 0);
    }

    /**
     * Returns the indices of the parameters that can remain symbols in the compiled code at the given parameter values.
     * The others must be replaced by their values at compile time.
     *
     * <p>The result is normally the current set of symbolic parameters, with two exceptions. A parameter that is zero
     * and occurs in a time- or state-dependent rate coefficient is left out. Constant folding can then eliminate a
     * formula that is multiplied by zero and may be undefined. If a rate constant is not finite, the result is empty,
     * because that error is reported with its line number only during constant folding.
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
     * Returns, by species index, the time derivatives of the species that may be clocks, that is, may change at a
     * constant rate. Many models measure time with a species that is produced from nothing or from an unchanging
     * species.
     *
     * <p>A species is omitted if it is changed by a reaction whose rate has the amount of a changing species as a
     * mass-action factor.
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
