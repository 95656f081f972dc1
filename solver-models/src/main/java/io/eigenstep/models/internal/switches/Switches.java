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
 * The switches in some formulas whose times can be known in advance: they read only time, constants, and clocks, which
 * are components with a constant slope. Each has a marker, a formula that is constant between its switching times.
 */
public final class Switches {
    private final List<Tape> markers = new ArrayList<>();
    private final Map<Integer, Integer> clockOfComponent = new HashMap<>();
    private final Tape clockSlopes;

    /**
     * Finds the switches.
     *
     * @param slopes the derivative of each component that may be a clock
     * @param work told the size of each marker
     */
    public Switches(List<Expression> formulas, Map<Integer, Expression> slopes, IntConsumer work) {
        Tape tape = Tape.of(
                Stream.concat(slopes.values().stream(), formulas.stream()).toList());
        BitSet steady = readingOnly(
                tape,
                component ->
                        slopes.containsKey(component) && slopes.get(component).is(0));
        List<Expression> ofClocks = new ArrayList<>();
        int output = 0;
        for (Map.Entry<Integer, Expression> slope : slopes.entrySet()) {
            if (steady.get(tape.output(output++)) && !slope.getValue().readsTime()) {
                clockOfComponent.put(slope.getKey(), ofClocks.size());
                ofClocks.add(slope.getValue());
            }
        }
        this.clockSlopes = Tape.of(ofClocks);

        readingOnly(tape, clockOfComponent::containsKey).stream()
                .mapToObj(tape::formula)
                .filter(formula -> !formula.isConstant())
                .flatMap(formula -> marker(formula).stream())
                .forEach(marker -> {
                    Tape steps = Tape.of(List.of(marker));
                    work.accept(steps.length());
                    markers.add(steps);
                });
    }

    /** Gives a problem the stops that these switches have with the given parameters. */
    public Problem declareIn(Problem problem, double... parameters) {
        return markers.isEmpty()
                ? problem
                : problem.withStopRule((t, y, target) -> {
                    double[] slopes = clockSlopes.evaluate(t, y, parameters);
                    IntToDoubleFunction slope = component -> slopes[clockOfComponent.getOrDefault(component, 0)];
                    return new SwitchSearch(t, y, parameters, slope, target).first(markers);
                });
    }

    /** The steps that read no components but the given ones. */
    private static BitSet readingOnly(Tape tape, IntPredicate allowed) {
        BitSet others = new BitSet();
        for (int place = 0; place < tape.length(); place++) {
            Tape.Step step = tape.step(place);
            boolean readsOther = step.operation() == Operation.STATE && !allowed.test(step.index());
            for (int k = 0; k < step.operation().arity(); k++) {
                readsOther |= others.get(step.operand(k));
            }
            if (readsOther) {
                others.set(place);
            }
        }
        others.flip(0, tape.length());
        return others;
    }

    /**
     * Smooth pulses and ramps are made of exponentials, sigmoids and even functions. A stop within each keeps a step
     * from missing it.
     */
    private static Optional<Expression> marker(Expression formula) {
        return switch (formula.operation()) {
            case LESS, AT_MOST, GREATER, AT_LEAST, SIGN, FLOOR -> Optional.of(formula);
            case MIN, MAX -> Optional.of(apply(Operation.LESS, formula.operand(0), formula.operand(1)));
            case MOD -> Optional.of(apply(Operation.QUOTIENT, formula.operand(0), formula.operand(1)));
            case ABS, TANH, ATAN, ERF, ERFC, COSH -> Optional.of(apply(Operation.LESS, formula.operand(0), ZERO));
            case EXP -> Optional.of(apply(Operation.LESS, formula.operand(0), number(-1)));
            case TIMES -> isSquare(formula) ? middleOfSquare(formula.operand(0)) : Optional.empty();
            case POWER -> Optional.of(exceedsFoot(formula));
            default -> Optional.empty();
        };
    }

    /** A square has its extreme where the base is zero. Of a wave, only a high power is a pulse. */
    private static Optional<Expression> middleOfSquare(Expression base) {
        Operation inner = base.operation();
        return isSquare(base) || inner == Operation.SIN || inner == Operation.COS
                ? Optional.empty()
                : Optional.of(apply(Operation.LESS, base, ZERO));
    }

    /** Where a power passes 1/e in size. */
    private static Expression exceedsFoot(Expression power) {
        return apply(Operation.LESS, apply(Operation.ABS, power), number(1 / Math.E));
    }

    private static boolean isSquare(Expression formula) {
        return formula.operation() == Operation.TIMES && formula.operand(0).equals(formula.operand(1));
    }
}
