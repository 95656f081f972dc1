package io.eigenstep.models.internal.switches;

import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.apply;
import static io.eigenstep.models.internal.expression.Algebra.number;

import io.eigenstep.Problem;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * Detects the switches in a model's expressions (jumps, kinks and smooth pulses) whose times can be computed in
 * advance, and declares them as breakpoints of the problem.
 *
 * <p>A switch qualifies if it depends only on time, constants and clocks, where a clock is a state component with a
 * constant derivative. Each switch is represented by a marker: an expression that is constant between its switching
 * times.
 */
public final class Switches {
    /**
     * One piecewise constant expression for each switch in the model's formulas, such as t &lt; 5. The times at which
     * these expressions change value become breakpoints.
     */
    private final List<Tape> markers = new ArrayList<>();
    /**
     * Maps the state index of each clock (a component with a constant derivative) to the index of its derivative among
     * the outputs of {@link #clockDerivatives}.
     */
    private final Map<Integer, Integer> clockOfComponent = new HashMap<>();

    private final Tape clockDerivatives;
    private final boolean hasUnpredictable;

    /**
     * Collects the switches (jumps, kinks and smooth pulses) in the formulas whose times can be computed in advance.
     * These are the switches that depend only on time, constants and clocks, where a clock is a state component with a
     * constant derivative.
     *
     * @param derivatives the right-hand side of each component that may be a clock, by component index
     * @param work called for each switch with the size, in expression nodes, of the expression that detects it, so that
     *     the caller can limit the total size
     */
    public Switches(List<Expression> formulas, Map<Integer, Expression> derivatives, IntConsumer work) {
        Tape tape = Tape.of(
                Stream.concat(derivatives.values().stream(), formulas.stream()).toList());
        BitSet steady = readingOnly(
                tape,
                component -> derivatives.containsKey(component)
                        && derivatives.get(component).is(0));
        List<Expression> ofClocks = new ArrayList<>();
        int output = 0;
        for (Map.Entry<Integer, Expression> derivative : derivatives.entrySet()) {
            if (steady.get(tape.output(output++)) && !derivative.getValue().readsTime()) {
                clockOfComponent.put(derivative.getKey(), ofClocks.size());
                ofClocks.add(derivative.getValue());
            }
        }
        this.clockDerivatives = Tape.of(ofClocks);

        BitSet predictable = readingOnly(tape, clockOfComponent::containsKey);
        this.hasUnpredictable = StateSwitches.containsAny(tape, predictable);
        predictable.stream()
                .mapToObj(tape::formula)
                .filter(formula -> !formula.isConstant())
                .flatMap(formula -> marker(formula).stream())
                .forEach(marker -> {
                    Tape steps = Tape.of(List.of(marker));
                    work.accept(steps.length());
                    markers.add(steps);
                });
    }

    /**
     * Returns a copy of the problem whose breakpoints (tstops) are the times at which the model's formulas switch, for
     * the given parameter values. If the formulas have no predictable switch, the problem is returned unchanged.
     */
    public Problem addBreakpointsTo(Problem problem, double... parameters) {
        return markers.isEmpty()
                ? problem
                : problem.withStopRule((t, y, target) -> {
                    double[] derivatives = clockDerivatives.evaluate(t, y, parameters);
                    IntToDoubleFunction derivative =
                            component -> derivatives[clockOfComponent.getOrDefault(component, 0)];
                    return new SwitchSearch(t, y, parameters, derivative, target).first(markers);
                });
    }

    /** Returns true if some switch in the formulas depends on a component that is not a clock. */
    boolean hasUnpredictable() {
        return hasUnpredictable;
    }

    /** Returns the positions on a tape of the subexpressions that depend only on time, constants and clocks. */
    BitSet predictable(Tape tape) {
        return readingOnly(tape, clockOfComponent::containsKey);
    }

    /**
     * Returns the positions on the {@link Tape} of the subexpressions that depend, directly or indirectly, on no state
     * components other than the allowed ones.
     */
    private static BitSet readingOnly(Tape tape, IntPredicate allowed) {
        BitSet others = new BitSet();
        for (int stepIndex = 0; stepIndex < tape.length(); stepIndex++) {
            Tape.Step step = tape.step(stepIndex);
            boolean readsOther = step.operation() == Operation.STATE && !allowed.test(step.index());
            for (int k = 0; k < step.operation().arity(); k++) {
                readsOther |= others.get(step.operand(k));
            }
            if (readsOther) {
                others.set(stepIndex);
            }
        }
        others.flip(0, tape.length());
        return others;
    }

    /**
     * Returns a piecewise constant expression that changes value where the formula's top-level operation switches, or
     * empty if that operation has no switch. For example, min(a, b) gives the comparison a &lt; b.
     *
     * <p>Exponentials, sigmoids and even functions are treated as switching too, because smooth pulses and ramps are
     * built from them. A breakpoint inside a pulse keeps a long step from skipping it.
     */
    private static Optional<Expression> marker(Expression formula) {
        return switch (formula.operation()) {
            case LESS, AT_MOST, GREATER, AT_LEAST, SEAM, SIGN, FLOOR -> Optional.of(formula);
            case MIN, MAX -> Optional.of(apply(Operation.LESS, formula.operand(0), formula.operand(1)));
            case MOD -> Optional.of(apply(Operation.QUOTIENT, formula.operand(0), formula.operand(1)));
            case ABS, TANH, ATAN, ERF, ERFC, COSH -> Optional.of(apply(Operation.LESS, formula.operand(0), ZERO));
            case EXP -> Optional.of(apply(Operation.LESS, formula.operand(0), number(-1)));
            case TIMES -> isSquare(formula) ? squareMarker(formula.operand(0)) : Optional.empty();
            case POWER -> Optional.of(powerMarker(formula));
            default -> Optional.empty();
        };
    }

    /**
     * Returns the comparison base &lt; 0, which changes value at the minimum of base². That time becomes a breakpoint,
     * because it may be the centre of a smooth pulse.
     *
     * <p>The result is empty if the base is itself a square. It is also empty for a sine or cosine, because only a high
     * power of those forms a pulse.
     */
    private static Optional<Expression> squareMarker(Expression base) {
        Operation inner = base.operation();
        return isSquare(base) || inner == Operation.SIN || inner == Operation.COS
                ? Optional.empty()
                : Optional.of(apply(Operation.LESS, base, ZERO));
    }

    /**
     * Returns the comparison |power| &lt; 1/e. A high power can form a smooth pulse, and the times at which this
     * comparison changes value become breakpoints on the sides of the pulse.
     */
    private static Expression powerMarker(Expression power) {
        return apply(Operation.LESS, apply(Operation.ABS, power), number(1 / Math.E));
    }

    private static boolean isSquare(Expression formula) {
        return formula.operation() == Operation.TIMES && formula.operand(0).equals(formula.operand(1));
    }
}
