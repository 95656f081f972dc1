package io.eigenstep.models.internal.format.net;

import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.number;
import static io.eigenstep.models.internal.expression.Algebra.plus;
import static io.eigenstep.models.internal.expression.Algebra.times;

import io.eigenstep.Problem;
import io.eigenstep.models.internal.compiler.ParameterValues;
import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import io.eigenstep.models.internal.signs.SignAnalysis;
import io.eigenstep.models.internal.switches.StateSwitches;
import io.eigenstep.models.internal.switches.Switches;
import io.eigenstep.models.internal.text.ExpansionLimit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
    private final SignAnalysis signAnalysis;
    private final @Nullable StateSwitches stateSwitches;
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
        // Reactions whose rate laws have the same text share their expression objects, so these sets are small.
        Set<Expression> coefficients = new LinkedHashSet<>();
        Set<Expression> signConditions = new LinkedHashSet<>();
        for (Reaction reaction : reader.reactions) {
            coefficients.add(reaction.coefficient());
            signConditions.addAll(reaction.signs());
        }
        List<Expression> constants = new ArrayList<>();
        List<Expression> formulas = new ArrayList<>();
        for (Expression coefficient : coefficients) {
            (coefficient.isConstant() ? constants : formulas).add(coefficient);
        }
        this.symbolic = symbolic;
        this.values = values;
        this.speciesNames = List.copyOf(reader.species.names());
        this.kinetics = new Kinetics(size, reader.reactions);
        this.switches =
                new Switches(formulas, clockDerivatives(size, reader.reactions), new ExpansionLimit().forLine(0));
        this.signAnalysis = new SignAnalysis(derivativesToAnalyze(size, reader.reactions), List.of());
        List<Reaction> reactions = reader.reactions;
        this.stateSwitches = StateSwitches.find(
                formulas,
                switches,
                values.length,
                reader.sourceLines,
                held -> new Kinetics(size, withCoefficients(reactions, formulas, held))::problem);
        this.signs = Tape.of(List.copyOf(signConditions));
        this.rateConstants = Tape.of(constants);
        this.groupNames = List.copyOf(reader.groups.keySet());
        this.groups = Tape.of(List.copyOf(reader.groups.values()));
        Tape steps = Tape.of(formulas);
        for (int k = 0; k < steps.length(); k++) {
            if (steps.step(k).operation() == Operation.PARAMETER) {
                inFormulas.set(steps.step(k).index());
            }
        }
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
        for (double constant : rateConstants.evaluate(0, new double[0], newValues)) {
            if (!Double.isFinite(constant)) {
                return new BitSet();
            }
        }
        BitSet kept = (BitSet) symbolic.clone();
        for (int k = inFormulas.nextSetBit(0); k >= 0; k = inFormulas.nextSetBit(k + 1)) {
            if (newValues[k] == 0) {
                kept.clear(k);
            }
        }
        return kept;
    }

    Problem problem(Constants constants) {
        double[] parameters = constants.parameters;
        Problem plain = kinetics.problem(ParameterValues.fixed(parameters), constants.initialState);
        Problem switching = stateSwitches == null ? plain : stateSwitches.addTo(plain, parameters);
        Problem signed = switches.addBreakpointsTo(switching, parameters)
                .withNames(speciesNames)
                .withThreadSafe(true);
        boolean nonNegative =
                isNonNegative(signs.evaluate(0, new double[0], parameters)) && isNonNegative(constants.initialState);
        return signAnalysis.addHintsTo(nonNegative ? signed.withNonNegative() : signed, parameters);
    }

    /**
     * Returns the time derivatives of the species, by species index. The result is empty for mass action
     * without autocatalysis, as in most large networks, where the signs of the rate constants tell all.
     */
    private static Map<Integer, Expression> derivativesToAnalyze(int size, List<Reaction> reactions) {
        Map<Integer, Expression> derivatives = new HashMap<>();
        if (reactions.stream()
                .anyMatch(reaction -> !reaction.coefficient().isConstant() || reaction.isAutocatalytic())) {
            Map<Integer, List<Expression>> terms = new HashMap<>();
            for (Reaction reaction : reactions) {
                Expression rate = reaction.rate();
                reaction.changes()
                        .forEach((species, change) -> terms.computeIfAbsent(species, unused -> new ArrayList<>())
                                .add(times(number(change), rate)));
            }
            for (int species = 0; species < size; species++) {
                derivatives.put(species, Algebra.sum(terms.getOrDefault(species, List.of())));
            }
        }
        return derivatives;
    }

    /** Returns the reactions with each coefficient that is among the originals replaced by its counterpart. */
    private static List<Reaction> withCoefficients(
            List<Reaction> reactions, List<Expression> originals, List<Expression> replacements) {
        Map<Expression, Expression> replacementOf = new HashMap<>();
        for (int k = 0; k < originals.size(); k++) {
            replacementOf.put(originals.get(k), replacements.get(k));
        }
        return reactions.stream()
                .map(r -> new Reaction(
                        replacementOf.getOrDefault(r.coefficient(), r.coefficient()),
                        r.factors(),
                        r.changes(),
                        r.signs()))
                .toList();
    }

    /** Returns true if every value is at least zero, and false if one is negative or NaN. */
    private static boolean isNonNegative(double[] values) {
        for (double value : values) {
            if (!(value >= 0)) {
                return false;
            }
        }
        return true;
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
        for (Reaction reaction : reactions) {
            markChanged(reaction, changing);
        }
        boolean[] omitted = new boolean[size];
        List<Reaction> steady = new ArrayList<>();
        for (Reaction reaction : reactions) {
            if (hasFactorAmong(reaction, changing)) {
                markChanged(reaction, omitted);
            } else {
                steady.add(reaction);
            }
        }
        Map<Integer, Expression> derivatives = new HashMap<>();
        for (int species = 0; species < size; species++) {
            if (!omitted[species]) {
                derivatives.put(species, ZERO);
            }
        }
        for (Reaction reaction : steady) {
            reaction.changes()
                    .forEach((species, change) -> derivatives.computeIfPresent(
                            species, (unused, derivative) -> plus(derivative, times(number(change), reaction.rate()))));
        }
        return derivatives;
    }

    /** Sets the flag of each species that the reaction changes. */
    private static void markChanged(Reaction reaction, boolean[] flags) {
        for (int k = 0; k < reaction.changes().size(); k++) {
            flags[reaction.changes().species(k)] = true;
        }
    }

    /** Returns true if the amount of a flagged species is a mass-action factor of the reaction's rate. */
    private static boolean hasFactorAmong(Reaction reaction, boolean[] flags) {
        for (int k = 0; k < reaction.factors().size(); k++) {
            if (flags[reaction.factors().get(k)]) {
                return true;
            }
        }
        return false;
    }
}
