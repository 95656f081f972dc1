package io.eigenstep.models.internal.switches;

import static io.eigenstep.models.internal.expression.Algebra.ONE;
import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.apply;
import static io.eigenstep.models.internal.expression.Algebra.choose;
import static io.eigenstep.models.internal.expression.Algebra.divide;
import static io.eigenstep.models.internal.expression.Algebra.minus;
import static io.eigenstep.models.internal.expression.Algebra.negate;
import static io.eigenstep.models.internal.expression.Algebra.number;
import static io.eigenstep.models.internal.expression.Algebra.parameter;
import static io.eigenstep.models.internal.expression.Algebra.plus;
import static io.eigenstep.models.internal.expression.Algebra.times;

import io.eigenstep.Switching.Kind;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the switches on the state in a list of formulas, and rewrites the formulas so that the solver can hold each
 * switch on one branch.
 *
 * <p>Each switch gets three further parameters: whether it is held, and the offset and slope of its step function as a
 * linear function of its condition. The slope is nonzero during a sliding motion. A truth value can then be fractional,
 * so logical operations are rewritten as arithmetic, and conditionals blend their branches.
 */
final class HeldFormulas {
    /** The number of parameters that each switch adds. */
    static final int PARAMETERS_PER_SWITCH = 3;

    /**
     * A threshold at which one or more operations switch.
     *
     * @param condition the function g whose sign, or integer part, selects the branch
     * @param scale the factor by which the condition differs from the key of its {@link LinearForm}
     * @param source the first operation that switches there
     */
    record Threshold(Kind kind, Expression condition, double scale, Expression source) {}

    final List<Threshold> thresholds = new ArrayList<>();

    private final Tape tape;
    private final int firstParameter;
    private final boolean hasSlopes;
    private final Expression[] rewritten;
    private final Branches branches;
    private final Map<List<Object>, Integer> indexByKey = new HashMap<>();

    /** For each position on the tape that is a switch, the index of its threshold. */
    private final Map<Integer, Integer> indexByPosition = new HashMap<>();

    /** The positions on the tape whose results are truth values, 0 or 1, unless a switch is sliding. */
    private final BitSet truths = new BitSet();

    /** The positions of the truth values that a sliding switch can make fractional. */
    private final BitSet fractional = new BitSet();

    /**
     * Rewrites the outputs of a tape.
     *
     * @param predictable the positions on the tape that depend on no unknown part of the state
     * @param firstParameter the index of the first added parameter
     * @param hasSlopes whether the step functions may have a slope, which adds entries to the Jacobian
     */
    HeldFormulas(Tape tape, BitSet predictable, int firstParameter, boolean hasSlopes) {
        this.tape = tape;
        this.firstParameter = firstParameter;
        this.hasSlopes = hasSlopes;
        this.branches = new Branches(tape);
        this.rewritten = new Expression[tape.length()];
        for (int position = 0; position < rewritten.length; position++) {
            Tape.Step step = tape.step(position);
            truths.set(position, isTruth(step));
            Expression logic = readsFraction(step) ? blended(step) : null;
            if (logic != null) {
                fractional.set(position, truths.get(position));
                rewritten[position] = logic;
            } else {
                rewritten[position] = predictable.get(position) ? tape.formula(position) : held(position);
            }
            Integer index = indexByPosition.get(position);
            if (index == null || thresholds.get(index).kind() == Kind.KINK) {
                makeLinear(position);
            }
        }
        addPeakMarkers(predictable);
    }

    /**
     * Adds a kink |u| for each square or cosh of u that a condition reads through a function that levels off, as in
     * exp(−u²) &gt; ½. Away from its peak such a condition is flat, and gives no sign of a crossing nearby. No formula
     * reads the kink, but it makes the solver sample all conditions closely around u = 0.
     */
    private void addPeakMarkers(BitSet predictable) {
        BitSet inCondition = new BitSet();
        BitSet levelled = new BitSet();
        for (int position = tape.length() - 1; position >= 0; position--) {
            Tape.Step step = tape.step(position);
            Operation operation = step.operation();
            if (predictable.get(position) || !(inCondition.get(position) || indexByPosition.containsKey(position))) {
                continue;
            }
            boolean isSquare = operation == Operation.TIMES && step.first() == step.second();
            if (levelled.get(position) && (isSquare || operation == Operation.COSH)) {
                Expression base = tape.formula(step.first());
                thresholds.add(new Threshold(Kind.KINK, apply(Operation.ABS, base), 1, base));
            }
            for (int k = 0; k < operation.arity(); k++) {
                inCondition.set(step.operand(k));
                if (levelled.get(position) || operation == Operation.EXP || (operation == Operation.DIVIDE && k == 1)) {
                    levelled.set(step.operand(k));
                }
            }
        }
    }

    /** Returns true if an operation jumps or has a kink. */
    static boolean isSwitch(Operation operation) {
        return switch (operation) {
            case LESS, AT_MOST, GREATER, AT_LEAST, SIGN, FLOOR, MOD, ABS, MIN, MAX -> true;
            default -> false;
        };
    }

    /** Returns the rewritten formulas. */
    List<Expression> formulas() {
        return IntStream.range(0, tape.outputCount())
                .mapToObj(k -> rewritten[tape.output(k)])
                .toList();
    }

    /** Returns for each threshold a mask in which bit (k mod 64) is set if formula k depends on the threshold. */
    long[] dependentFormulas() {
        long[] masks = new long[tape.length()];
        for (int k = 0; k < tape.outputCount(); k++) {
            masks[tape.output(k)] |= 1L << (k % Long.SIZE);
        }
        for (int position = masks.length - 1; position >= 0; position--) {
            Tape.Step step = tape.step(position);
            for (int k = 0; k < step.operation().arity(); k++) {
                masks[step.operand(k)] |= masks[position];
            }
        }
        long[] result = new long[thresholds.size()];
        indexByPosition.forEach((position, index) -> result[index] |= masks[position]);
        return result;
    }

    private boolean isTruth(Tape.Step step) {
        return switch (step.operation()) {
            case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL, AND, OR -> true;
            case TIMES -> truths.get(step.first()) && truths.get(step.second());
            case MINUS -> tape.formula(step.first()).is(1) && truths.get(step.second());
            default -> false;
        };
    }

    private boolean readsFraction(Tape.Step step) {
        int arity = step.operation().arity();
        return (arity > 0 && fractional.get(step.first())) || (arity == 2 && fractional.get(step.second()));
    }

    /** Rewrites a logical operation on a truth value that may be fractional. Returns null for any other operation. */
    private @Nullable Expression blended(Tape.Step step) {
        Operation operation = step.operation();
        Expression a = rewritten[step.first()];
        Expression b = rewritten[step.second()];
        return switch (operation) {
            case AND -> times(truth(step.first()), truth(step.second()));
            case OR -> minus(ONE, times(minus(ONE, truth(step.first())), minus(ONE, truth(step.second()))));
            case TIMES, MINUS -> apply(operation, a, b);
            case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL -> {
                if (!b.isNumber()) {
                    yield null;
                }
                double ifFalse = operation.apply(0, b.value(), 0);
                yield plus(number(ifFalse), times(number(operation.apply(1, b.value(), 0) - ifFalse), a));
            }
            case CHOICE -> {
                Expression c = rewritten[step.third()];
                Expression blend = plus(times(a, b), times(minus(ONE, a), c));
                yield choose(apply(Operation.EQUAL, a, ONE), b, hasSlopes ? choose(a, blend, c) : c);
            }
            default -> null;
        };
    }

    private Expression truth(int position) {
        return truths.get(position) ? rewritten[position] : apply(Operation.UNEQUAL, rewritten[position], ZERO);
    }

    /** Rewrites the operation at a position that depends on the state. */
    private Expression held(int position) {
        Tape.Step step = tape.step(position);
        Operation operation = step.operation();
        Expression plain = operation.arity() == 0 ? tape.formula(position) : Branches.withOperands(step, rewritten);
        if (!isSwitch(operation)) {
            return plain;
        }
        int index = thresholdAt(position);
        Expression a = rewritten[step.first()];
        Expression b = rewritten[step.second()];
        Expression isHeld = parameterOf(index, 0);
        Expression level = stepFunction(index);
        if (thresholds.get(index).kind() == Kind.STAIRCASE) {
            branches.addStaircase(position);
            return operation == Operation.FLOOR
                    ? choose(isHeld, level, plain)
                    : choose(times(isHeld, apply(Operation.GREATER, b, ZERO)), minus(a, times(b, level)), plain);
        }
        // The operation's first operand less its second, if any, has this sign where the condition is positive.
        double sign = Math.signum(form(step).scale())
                * Math.signum(thresholds.get(index).scale());
        if (thresholds.get(index).kind() == Kind.JUMP) {
            branches.addJump(position, index, operation.apply(-sign, 0, 0), operation.apply(sign, 0, 0));
        }
        Expression offset = parameterOf(index, 1);
        Expression isTie = choose(parameterOf(index, 2), ZERO, apply(Operation.EQUAL, offset, number(0.5)));
        Expression below = apply(sign > 0 ? Operation.LESS : Operation.GREATER, offset, number(0.5));
        fractional.set(position, truths.get(position));
        Expression value = switch (operation) {
            case GREATER, AT_LEAST, LESS, AT_MOST, SIGN ->
                choose(isTie, number(operation.apply(0, 0, 0)), branches.blend(position, level));
            case ABS -> choose(below, negate(a), a);
            case MAX -> choose(below, b, a);
            default -> choose(below, a, b);
        };
        return choose(isHeld, value, plain);
    }

    /** Returns parameter k of a threshold: 0 for whether it is held, 1 for its offset and 2 for its slope. */
    private Expression parameterOf(int index, int k) {
        return k == 2 && !hasSlopes ? ZERO : parameter(firstParameter + PARAMETERS_PER_SWITCH * index + k);
    }

    /** Returns the step function of a held threshold. */
    private Expression stepFunction(int index) {
        Expression offset = parameterOf(index, 1);
        Expression slope = parameterOf(index, 2);
        return choose(slope, plus(offset, times(slope, thresholds.get(index).condition())), offset);
    }

    /** Makes the result at a position linear in the step function of the one jump on which it depends, if any. */
    private void makeLinear(int position) {
        int index = branches.add(position);
        if (index >= 0 && hasSlopes) {
            Expression twice = times(number(2), parameterOf(index, 1));
            Expression isFraction = apply(Operation.UNEQUAL, twice, apply(Operation.FLOOR, twice));
            Expression isSliding = apply(Operation.OR, parameterOf(index, 2), isFraction);
            rewritten[position] = choose(isSliding, branches.blend(position, stepFunction(index)), rewritten[position]);
        }
    }

    /** Returns the index of the threshold at which the operation at a position switches, adding it if it is new. */
    private int thresholdAt(int position) {
        Tape.Step step = tape.step(position);
        Operation operation = step.operation();
        Kind kind = switch (operation) {
            case FLOOR, MOD -> Kind.STAIRCASE;
            case ABS, MIN, MAX -> Kind.KINK;
            default -> Kind.JUMP;
        };
        Expression a = tape.formula(step.first());
        Expression b = tape.formula(step.second());
        Expression condition = operation.arity() == 1 ? a : operation == Operation.MOD ? divide(a, b) : minus(a, b);
        LinearForm form = form(step);
        int index = indexByKey.computeIfAbsent(List.of(kind, kind == Kind.STAIRCASE ? position : form.key()), key -> {
            thresholds.add(new Threshold(kind, condition, form.scale(), tape.formula(position)));
            return thresholds.size() - 1;
        });
        indexByPosition.put(position, index);
        return index;
    }

    private LinearForm form(Tape.Step step) {
        return new LinearForm(tape, step.first(), step.operation().arity() == 1 ? LinearForm.NONE : step.second());
    }
}
