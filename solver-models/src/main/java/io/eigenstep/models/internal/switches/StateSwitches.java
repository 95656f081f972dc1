package io.eigenstep.models.internal.switches;

import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import io.eigenstep.Switching;
import io.eigenstep.models.internal.compiler.CompiledFormulas;
import io.eigenstep.models.internal.compiler.ParameterValues;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Gradient;
import io.eigenstep.models.internal.expression.Tape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Declares to the solver the switches in a model's formulas that depend on the state, and so cannot be breakpoints. The
 * formulas are compiled a second time for this, in the form of {@link HeldFormulas}, when a run first needs them.
 * Thread-safe.
 */
public final class StateSwitches {
    /**
     * Sliding needs the derivatives of the conditions in the Jacobian. It is not offered if they raise the number of
     * entries above this multiple of the number without them, plus {@link #EXTRA_ENTRIES}. That happens where many
     * equations sum over many switches.
     */
    private static final int MAX_ENTRY_GROWTH = 4;

    private static final int EXTRA_ENTRIES = 10_000;

    /** The largest number of partial derivatives that may be formed in counting the entries of a Jacobian. */
    private static final int MAX_DERIVATIVES = 3_000_000;

    /** The equations of a model, compiled from rewritten formulas. */
    public interface CompiledEquations {
        /** Returns the problem for the given parameters and initial state. */
        Problem problem(ParameterValues parameters, double[] state);
    }

    private final Tape tape;
    private final BitSet predictable;
    private final int parameterCount;
    private final SourceLines lines;
    private final Function<List<Expression>, CompiledEquations> compiler;
    private @Nullable Compiled compiled;

    private StateSwitches(
            Tape tape,
            BitSet predictable,
            int parameterCount,
            SourceLines lines,
            Function<List<Expression>, CompiledEquations> compiler) {
        this.tape = tape;
        this.predictable = predictable;
        this.parameterCount = parameterCount;
        this.lines = lines;
        this.compiler = compiler;
    }

    /**
     * Returns the switches on the state in the given formulas, or null if there are none.
     *
     * @param onTime the switches whose times can be computed in advance, which are left out
     * @param parameterCount the length of the model's array of parameters
     * @param compiler compiles the model with a replacement for each of the formulas
     */
    public static @Nullable StateSwitches find(
            List<Expression> formulas,
            Switches onTime,
            int parameterCount,
            SourceLines lines,
            Function<List<Expression>, CompiledEquations> compiler) {
        if (!onTime.hasUnpredictable()) {
            return null;
        }
        Tape tape = Tape.of(formulas);
        BitSet predictable = onTime.predictable(tape);
        return containsAny(tape, predictable)
                ? new StateSwitches(tape, predictable, parameterCount, lines, compiler)
                : null;
    }

    /**
     * Returns true if the tape has an operation that switches, at a position that is not among the predictable ones.
     */
    static boolean containsAny(Tape tape, BitSet predictable) {
        return IntStream.range(0, tape.length())
                .anyMatch(k -> !predictable.get(k)
                        && HeldFormulas.isSwitch(tape.step(k).operation()));
    }

    /** Returns a copy of the problem with these switches, for the given parameter values. */
    public Problem addTo(Problem problem, double[] parameters) {
        return problem.withSwitching(new Bound(parameters, problem.initialState()));
    }

    private synchronized Compiled compiled() {
        if (compiled == null) {
            compiled = new Compiled();
        }
        return compiled;
    }

    private static long entryCount(Tape formulas) {
        return Gradient.of(formulas, MAX_DERIVATIVES)
                .map(gradients -> gradients.stream().mapToLong(Gradient::size).sum())
                .orElse((long) Integer.MAX_VALUE);
    }

    /** The compiled conditions and equations, which serve all parameter values. */
    private final class Compiled {
        final List<HeldFormulas.Threshold> thresholds;
        final boolean allowsSliding;
        final long[] dependentFormulas;
        final CompiledFormulas conditions;
        final CompiledEquations equations;

        Compiled() {
            HeldFormulas withSlopes = new HeldFormulas(tape, predictable, parameterCount, true);
            this.allowsSliding =
                    entryCount(Tape.of(withSlopes.formulas())) <= MAX_ENTRY_GROWTH * entryCount(tape) + EXTRA_ENTRIES;
            HeldFormulas held = allowsSliding ? withSlopes : new HeldFormulas(tape, predictable, parameterCount, false);
            this.thresholds = held.thresholds;
            this.dependentFormulas = held.dependentFormulas();
            this.conditions = new CompiledFormulas(Tape.of(
                    thresholds.stream().map(HeldFormulas.Threshold::condition).toList()));
            this.equations = compiler.apply(held.formulas());
        }
    }

    /** The switches for one set of parameter values. */
    private final class Bound implements Switching {
        private final double[] parameters;
        private final double[] state;
        private volatile @Nullable Compiled code;
        private volatile @Nullable RightHandSide conditions;

        Bound(double[] parameters, double[] state) {
            this.parameters = parameters;
            this.state = state;
        }

        private Compiled code() {
            Compiled known = code;
            if (known == null) {
                known = compiled();
                code = known;
            }
            return known;
        }

        @Override
        public int count() {
            return code().thresholds.size();
        }

        @Override
        public void conditions(double t, double[] y, double[] g) {
            RightHandSide bound = conditions;
            if (bound == null) {
                bound = code().conditions.with(parameters);
                conditions = bound;
            }
            bound.evaluate(t, y, g);
        }

        @Override
        public Problem equations(Steps steps) {
            int count = count();
            double[] values = Arrays.copyOf(parameters, parameterCount + HeldFormulas.PARAMETERS_PER_SWITCH * count);
            ParameterValues changing = ParameterValues.changing(values);
            steps.onChange(() -> {
                for (int k = 0, at = parameterCount; k < count; k++, at += HeldFormulas.PARAMETERS_PER_SWITCH) {
                    values[at] = steps.isHeld(k) ? 1 : 0;
                    values[at + 1] = steps.isHeld(k) ? steps.value(k, 0) : 0;
                    values[at + 2] = steps.slope(k);
                }
                changing.changed();
            });
            return code().equations.problem(changing, state);
        }

        @Override
        public Kind kind(int k) {
            return code().thresholds.get(k).kind();
        }

        @Override
        public String name(int k) {
            return lines.describe(code().thresholds.get(k).source());
        }

        @Override
        public boolean mayCombine(int j, int k) {
            return (code().dependentFormulas[j] & code().dependentFormulas[k]) != 0;
        }

        @Override
        public boolean allowsSliding() {
            return code().allowsSliding;
        }
    }
}
