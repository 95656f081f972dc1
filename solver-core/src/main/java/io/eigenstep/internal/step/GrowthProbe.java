package io.eigenstep.internal.step;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;

/**
 * Finds out whether any of a few small amounts multiply themselves, alone or through a cycle such as exposed and
 * infectious individuals. It forms their block of the Jacobian by finite differences, because the solver's own Jacobian
 * can be very old when these amounts are too small to affect the Newton iteration.
 *
 * <p>Among amounts near zero, the entries off the diagonal are not negative. Such a matrix A has an eigenvalue above σ
 * exactly if σI − A is no M-matrix, which Gaussian elimination reveals by a negative pivot. A component with a negative
 * entry, or with a term that depends on the remaining components but does not vanish with it, is no amount in this
 * sense. Its feedback can be stabilizing, so it is left out.
 */
final class GrowthProbe {
    /** The largest number of components in one probe. */
    static final int CAPACITY = 12;

    /** The finite-difference increment of a component, as a fraction of its error tolerance. */
    private static final double INCREMENT = 0.01;

    /** The effect of other components on one is negligible if it is below this fraction of its effect on itself. */
    private static final double NEGLIGIBLE_COUPLING = 0.1;

    private final RunContext run;
    private final int[] components = new int[CAPACITY];

    /** The block of the Jacobian, with each component measured in units of its increment. */
    private final double[][] block = new double[CAPACITY][CAPACITY];

    private final double[][] factors = new double[CAPACITY][CAPACITY];
    private final boolean[] isAmount = new boolean[CAPACITY];
    private final double[] baseRates = new double[CAPACITY];
    private final double[] point;
    private final double[] derivative;
    private int count;

    GrowthProbe(RunContext run) {
        this.run = run;
        this.point = new double[run.size()];
        this.derivative = new double[run.size()];
    }

    void clear() {
        count = 0;
    }

    /** Adds a component to the next probe, if there is room. */
    void add(int component) {
        if (count < CAPACITY) {
            components[count++] = component;
        }
    }

    int count() {
        return count;
    }

    int component(int k) {
        return components[k];
    }

    /**
     * Forms the block of the Jacobian at the given state, with up to three more calls of f than there are components.
     */
    void evaluate(double time, double[] state) {
        Vectors.copy(state, point);
        run.system().clampToSides(point);
        run.evaluate(time, point, derivative);
        for (int k = 0; k < count; k++) {
            baseRates[k] = rate(k);
        }
        for (int column = 0; column < count; column++) {
            int j = components[column];
            double saved = point[j];
            point[j] += increment(j);
            run.evaluate(time, point, derivative);
            point[j] = saved;
            for (int k = 0; k < count; k++) {
                block[k][column] = rate(k) - baseRates[k];
            }
        }
        for (int k = 0; k < count; k++) {
            isAmount[k] = true;
            for (int column = 0; column < count; column++) {
                isAmount[k] &= column == k || block[k][column] > 0 || isNegligible(block[k][column], k);
            }
        }
        if (eliminate(count - 1, 0, true)) {
            excludeCoupledComponents(time);
            excludeDependentComponents();
        }
    }

    /** Leaves out the components whose derivative at zero depends on components outside the probe. */
    private void excludeCoupledComponents(double time) {
        evaluateAtZero(time);
        for (int k = 0; k < count; k++) {
            baseRates[k] = rate(k);
        }
        for (int j = 0; j < point.length; j++) {
            // Unequal increments keep the effects of two components from cancelling.
            point[j] += (1 + 0.5 * Math.sin(j)) * increment(j);
        }
        evaluateAtZero(time);
        for (int k = 0; k < count; k++) {
            isAmount[k] &= isNegligible(rate(k) - baseRates[k], k);
        }
    }

    /** Leaves out the components that depend, directly or not, on a component that is left out. */
    private void excludeDependentComponents() {
        for (int round = 1; round < count; round++) {
            for (int k = 0; k < count; k++) {
                for (int column = 0; column < count; column++) {
                    isAmount[k] &= isAmount[column] || isNegligible(block[k][column], k);
                }
            }
        }
    }

    private boolean isNegligible(double coupling, int k) {
        return Math.abs(coupling) <= NEGLIGIBLE_COUPLING * Math.abs(block[k][k]);
    }

    private void evaluateAtZero(double time) {
        for (int k = 0; k < count; k++) {
            point[components[k]] = 0;
        }
        run.evaluate(time, point, derivative);
    }

    /**
     * Returns whether the k-th component of the probe multiplies itself at more than the given exponential rate. Of the
     * components in a cycle, only the last one counts.
     */
    boolean growsFasterThan(int k, double rate) {
        return eliminate(k, rate, false);
    }

    /**
     * Eliminates the first {@code last} columns of σI − A, where σ is the shift and A the block. Returns true if the
     * pivot of the row {@code last} is negative, or with {@code orEarlier}, if any pivot is.
     */
    private boolean eliminate(int last, double shift, boolean orEarlier) {
        for (int k = 0; k <= last; k++) {
            for (int column = 0; column <= last; column++) {
                factors[k][column] = column == k ? shift - block[k][k] : -Math.max(0, block[k][column]);
            }
        }
        for (int pivot = 0; pivot <= last; pivot++) {
            double value = isAmount[pivot] ? factors[pivot][pivot] : 0;
            if (value < 0 && (orEarlier || pivot == last)) {
                return true;
            }
            for (int k = pivot + 1; k <= last && value > 0; k++) {
                double multiplier = factors[k][pivot] / value;
                for (int column = pivot + 1; column <= last; column++) {
                    factors[k][column] -= multiplier * factors[pivot][column];
                }
            }
        }
        return false;
    }

    /** Returns the derivative of the k-th component of the probe from the last call of f, in units of its increment. */
    private double rate(int k) {
        int i = components[k];
        return run.system().explicitDerivative(i, derivative) / increment(i);
    }

    /** Returns the increment of a component, which points to the side of zero on which the component belongs. */
    private double increment(int i) {
        return (run.system().sides()[i] < 0 ? -INCREMENT : INCREMENT)
                * run.norm().tolerance(i);
    }
}
