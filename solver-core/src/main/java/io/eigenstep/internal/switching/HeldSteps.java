package io.eigenstep.internal.switching;

import io.eigenstep.RangedRightHandSide;
import io.eigenstep.RightHandSide;
import io.eigenstep.Switching;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.SwitchingDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The step functions that f reads during one run, and the equations that are bound to them. Changes take effect at the
 * next {@link #publish}.
 */
@SuppressWarnings("ThreadLocalUsage") // The per-thread array does not refer to this instance, so cannot keep it alive.
public final class HeldSteps implements Switching.Steps {
    final Switching switches;
    final boolean allowsSliding;

    /** The direction of integration, +1 or −1. */
    int direction = 1;

    /** Whether f is being evaluated to compare its branches, which must then apply even to an amount that is zero. */
    boolean isProbing;

    /** The value of each step function where its condition is zero, or NaN if the true step function applies. */
    private final double[] offsets;

    private final double[] slopes;
    private final List<Runnable> listeners = new ArrayList<>();
    private final ProblemDefinition problem;
    private final ProblemDefinition equations;
    private final ThreadLocal<double[]> workspace;
    private int heldCount;
    private boolean changed;

    /**
     * Binds the equations of a problem to step functions of which none is held yet.
     *
     * @param allowsStiffness whether the method can take long steps on the very stiff equations of a sliding motion
     */
    public HeldSteps(ProblemDefinition problem, SwitchingDefinition definition, boolean allowsStiffness) {
        int size = problem.size();
        this.switches = definition.switches;
        this.allowsSliding = allowsStiffness && definition.allowsSliding(problem);
        this.offsets = new double[switches.count()];
        this.slopes = new double[offsets.length];
        Arrays.fill(offsets, Double.NaN);
        this.problem = problem;
        this.workspace = ThreadLocal.withInitial(() -> new double[size]);
        this.equations = definition.bind(problem, this);
        equations.rightHandSide = withFallback(equations.rightHandSide);
    }

    /** Returns the problem as the method must see it, with an f and a Jacobian that read these step functions. */
    public ProblemDefinition equations() {
        return equations;
    }

    @Override
    public double value(int k, double g) {
        if (!isHeld(k)) {
            return SwitchState.levelOf(switches.kind(k), g);
        }
        return slopes[k] == 0 ? offsets[k] : offsets[k] + slopes[k] * g;
    }

    @Override
    public double slope(int k) {
        return slopes[k];
    }

    @Override
    public boolean isHeld(int k) {
        return !Double.isNaN(offsets[k]);
    }

    @Override
    public void onChange(Runnable action) {
        listeners.add(action);
    }

    /** Holds the step function of switch k at a constant value. NaN restores the true step function. */
    void hold(int k, double value) {
        set(k, value, 0);
    }

    /** Replaces the step function of switch k by the linear function offset + slope · g of its condition g. */
    void set(int k, double offset, double slope) {
        changed |= Double.compare(offsets[k], offset) != 0 || slopes[k] != slope;
        heldCount += (Double.isNaN(offset) ? 0 : 1) - (isHeld(k) ? 1 : 0);
        offsets[k] = offset;
        slopes[k] = slope;
    }

    /** Notifies the equations, if any step function has changed since the last call. */
    void publish() {
        for (int i = 0; changed && i < listeners.size(); i++) {
            listeners.get(i).run();
        }
        changed = false;
    }

    /**
     * Returns the f that the method calls. While no switch is held, it evaluates the problem's own f, which is faster.
     */
    private RightHandSide withFallback(RightHandSide held) {
        RightHandSide whole = (t, y, f) -> {
            if (heldCount == 0) {
                problem.rightHandSide.evaluate(t, y, f);
            } else {
                held.evaluate(t, y, f);
                replaceInvalid(t, y, f, 0, y.length);
            }
        };
        if (!(held instanceof RangedRightHandSide ranged && problem.rightHandSide instanceof RangedRightHandSide own)) {
            return whole;
        }
        return new RangedRightHandSide() {
            @Override
            public void evaluate(double t, double[] y, double[] f) {
                whole.evaluate(t, y, f);
            }

            @Override
            public void evaluate(double t, double[] y, double[] f, int from, int to) {
                if (heldCount == 0) {
                    own.evaluate(t, y, f, from, to);
                } else {
                    ranged.evaluate(t, y, f, from, to);
                    replaceInvalid(t, y, f, from, to);
                }
            }
        };
    }

    /**
     * Takes from the problem's own f those components from ≤ i &lt; to for which a held branch is invalid beyond its
     * threshold. Such a component is not finite, or drives an amount that is declared non-negative down from zero.
     */
    private void replaceInvalid(double t, double[] y, double[] f, int from, int to) {
        boolean invalid = Vectors.firstNonFinite(f, from, to) >= 0;
        for (int i : problem.nonNegative) {
            invalid |= i >= from && i < to && leavesZero(y[i], f[i]);
        }
        if (!invalid) {
            return;
        }
        double[] own = workspace.get();
        Arrays.fill(own, 0);
        if (problem.rightHandSide instanceof RangedRightHandSide ranged) {
            ranged.evaluate(t, y, own, from, to);
        } else {
            problem.rightHandSide.evaluate(t, y, own);
        }
        for (int i = from; i < to; i++) {
            if (!Double.isFinite(f[i])
                    || (leavesZero(y[i], f[i]) && Arrays.binarySearch(problem.nonNegative, i) >= 0)) {
                f[i] = own[i];
            }
        }
    }

    private boolean leavesZero(double value, double derivative) {
        return value == 0 && direction * derivative < 0 && !isProbing;
    }
}
