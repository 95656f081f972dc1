package io.eigenstep.models.internal.compiler;

import io.eigenstep.RangedRightHandSide;
import io.eigenstep.RightHandSide;
import io.eigenstep.models.internal.expression.Tape;

/**
 * The parameter values to which {@link CompiledFormulas} are bound. They are either fixed, or changed by one run
 * between its evaluations of the formulas.
 */
public final class ParameterValues {
    private static final double[] NONE = new double[0];

    private final double[] values;
    private final boolean isFixed;

    /** The number of calls of {@link #changed}. */
    private volatile long version;

    private ParameterValues(double[] values, boolean isFixed) {
        this.values = values;
        this.isFixed = isFixed;
    }

    /** Wraps values that never change, without copying them. */
    public static ParameterValues fixed(double[] values) {
        return new ParameterValues(values, true);
    }

    /** Wraps an array that the caller modifies. Each modification must be followed by {@link #changed}. */
    public static ParameterValues changing(double[] values) {
        return new ParameterValues(values, false);
    }

    /** Returns the array of values itself, which the caller must not modify. */
    public double[] values() {
        return values;
    }

    /** Announces new values. No formula that is bound to them may be running. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the thread that drives the run changes the values.
    public void changed() {
        version++;
    }

    /**
     * Returns a function that evaluates the given one, after updating its constants if the values have changed.
     *
     * @param formulas the subexpressions that depend only on parameters and numbers
     * @param constants the values of these subexpressions, which the function reads
     */
    RightHandSide keptCurrent(RightHandSide function, Tape formulas, double[] constants) {
        if (isFixed) {
            return function;
        }
        Constants cache = new Constants(formulas, constants);
        if (function instanceof RangedRightHandSide ranged) {
            return new RangedRightHandSide() {
                @Override
                public void evaluate(double t, double[] y, double[] f) {
                    cache.update();
                    ranged.evaluate(t, y, f);
                }

                @Override
                public void evaluate(double t, double[] y, double[] f, int from, int to) {
                    cache.update();
                    ranged.evaluate(t, y, f, from, to);
                }
            };
        }
        return (t, y, f) -> {
            cache.update();
            function.evaluate(t, y, f);
        };
    }

    /** The precomputed constants of one bound function, which several threads may evaluate at once. */
    private final class Constants {
        private final Tape formulas;
        private final double[] constants;
        private final double[] results;
        private volatile long computedFor = version;

        Constants(Tape formulas, double[] constants) {
            this.formulas = formulas;
            this.constants = constants;
            this.results = new double[formulas.length()];
        }

        void update() {
            if (computedFor != version) {
                recompute();
            }
        }

        private synchronized void recompute() {
            if (computedFor != version) {
                formulas.run(0, NONE, values, results);
                for (int k = 0; k < constants.length; k++) {
                    constants[k] = results[formulas.output(k)];
                }
                computedFor = version;
            }
        }
    }
}
