package io.eigenstep.internal.contractivity;

import io.eigenstep.Norm;
import java.util.OptionalDouble;

/**
 * The mutable statistics of a run from which its certificate is built, the report on whether its steps were guaranteed
 * to be contractive. Only the thread that drives the run writes them.
 */
public final class CertificateCounters {
    /** The constraint that determined the size of a step. */
    public enum Limit {
        /** The error tolerances determined the step size. */
        ACCURACY,
        /**
         * The radius ρ of the circle condition ‖J + ρI‖ ≤ ρ determined the step size. The bound is either that of a
         * contractive formula, or hρ ≤ 1 for any other method.
         */
        CONTRACTIVITY,
        /** The maximum step size, a fixed step size, a breakpoint or a target time determined the step size. */
        OTHER
    }

    public final Norm norm;
    /**
     * The radius ρ of the circle condition ‖J + ρI‖ ≤ ρ that the user declared, or empty if ρ is computed from the
     * Jacobian.
     */
    public final OptionalDouble declaredRadius;
    /** The number of accepted steps that each {@link Limit} determined, indexed by its ordinal. */
    private final long[] steps = new long[Limit.values().length];

    /**
     * The radius ρ of the circle condition ‖J + ρI‖ ≤ ρ. It is the user's declared value if there is one, and otherwise
     * the largest finite value computed so far, initially 0.
     */
    public double radius;
    /**
     * The largest ratio so far of a step size to its bound S/ρ, where ρ is the radius of the circle condition ‖J + ρI‖
     * ≤ ρ. For a contractive formula, S is its threshold factor, the largest hρ at which it is contractive. For any
     * other method, S is 1.
     */
    public double worstRatio;
    /** The number of accepted steps without a contractivity guarantee. */
    public long uncertifiedSteps;
    /** The number of steps of order 1, that is, by backward Euler, that have a contractivity guarantee. */
    public long firstOrderSteps;
    /** The order of the contractive formula that took the last step, or 0 if no such formula took it. */
    public int lastOrder;

    public CertificateCounters(Norm norm, OptionalDouble declaredRadius) {
        this.norm = norm;
        this.declaredRadius = declaredRadius;
        this.radius = declaredRadius.orElse(0);
    }

    /**
     * Counts an accepted step.
     *
     * @param limit the constraint that determined the step size
     * @param certified whether the step is guaranteed to be contractive
     */
    @SuppressWarnings("EnumOrdinal") // A map would box the counts, and a step must not allocate.
    public void count(Limit limit, boolean certified) {
        steps[limit.ordinal()]++;
        uncertifiedSteps += certified ? 0 : 1;
        firstOrderSteps += certified && lastOrder == 1 ? 1 : 0;
    }

    /** Returns the number of accepted steps whose size the given constraint determined. */
    @SuppressWarnings("EnumOrdinal")
    public long steps(Limit limit) {
        return steps[limit.ordinal()];
    }
}
