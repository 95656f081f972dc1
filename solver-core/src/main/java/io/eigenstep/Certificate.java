package io.eigenstep;

import io.eigenstep.internal.contractivity.CertificateCounters;
import java.util.Locale;

/**
 * The contractivity report of a run: how many of its steps carry the {@link Contractivity} guarantee, and what limited
 * their size. It is an immutable snapshot, obtained from {@link Statistics#certificate}.
 *
 * <p>A step that carries the guarantee is called certified. Consider two numerical solutions that use the same step
 * sizes and formulas. At the end of a certified step, and in its dense output, their distance is at most their largest
 * distance at the three preceding step points, up to roundoff error.
 */
public final class Certificate {
    private final Norm norm;
    private final double radius;
    private final boolean declared;
    private final double worstRatio;
    private final long accuracySteps;
    private final long contractivitySteps;
    private final long otherSteps;
    private final long uncertifiedSteps;
    private final long backwardEulerSteps;

    Certificate(CertificateCounters certificateCounters) {
        this.norm = certificateCounters.norm;
        this.radius = certificateCounters.radius;
        this.declared = certificateCounters.declaredRadius.isPresent();
        this.worstRatio = certificateCounters.worstRatio;
        this.accuracySteps = certificateCounters.steps(CertificateCounters.Limit.ACCURACY);
        this.contractivitySteps = certificateCounters.steps(CertificateCounters.Limit.CONTRACTIVITY);
        this.otherSteps = certificateCounters.steps(CertificateCounters.Limit.OTHER);
        this.uncertifiedSteps = certificateCounters.uncertifiedSteps;
        this.backwardEulerSteps = certificateCounters.firstOrderSteps;
    }

    /** Returns the norm in which contractivity is guaranteed, or {@link Norm#POSITIVITY} for a positivity guarantee. */
    public Norm norm() {
        return norm;
    }

    /**
     * Returns the radius ρ of the {@link CircleCondition circle condition} ‖J + ρI‖ ≤ ρ, on which the contractivity
     * guarantee rests.
     *
     * @return the radius that the user declared, if any. Otherwise, the largest radius among the sampled Jacobians that
     *     satisfied the condition, or 0 if none did.
     */
    public double radius() {
        return radius;
    }

    /**
     * Returns true if the radius of the {@link CircleCondition} was declared with {@link Contractivity#withRadius}, and
     * false if it was computed from sampled Jacobians.
     *
     * <p>A declared radius that is valid for all states makes the certificate a proof. Sampling evaluates the Jacobian
     * only at the step points of the computed solution. It is therefore equally reliable if the Jacobian is constant,
     * and otherwise gives only an estimate.
     */
    public boolean isDeclared() {
        return declared;
    }

    /**
     * Returns the largest ratio, over all steps, of the step size h to the contractivity bound S/ρ. The result is at
     * most 1. Here ρ is the radius of the {@link CircleCondition}, and S is the {@link LinearMultistep#threshold
     * threshold factor} of the step's actual coefficients. For methods other than {@link Method#contractive}, whose
     * steps are only capped at 1/ρ, S is taken as 1.
     */
    public double worstRatio() {
        return worstRatio;
    }

    /**
     * Returns the number of accepted steps whose size was determined by the tolerances. This count,
     * {@link #contractivitySteps} and {@link #otherSteps} add up to the total number of steps.
     */
    public long accuracySteps() {
        return accuracySteps;
    }

    /**
     * Returns the number of accepted steps whose size h was determined by the contractivity bound h ≤ S/ρ, where S is
     * the formula's {@link LinearMultistep#threshold threshold factor} and ρ the {@link #radius}. For methods other
     * than {@link Method#contractive}, the bound is the cap h ≤ 1/ρ.
     */
    public long contractivitySteps() {
        return contractivitySteps;
    }

    /**
     * Returns the number of accepted steps whose size was determined by a user setting: the maximum step size, a fixed
     * step size, a breakpoint or the end time.
     */
    public long otherSteps() {
        return otherSteps;
    }

    /**
     * Returns the number of accepted steps that carry no contractivity guarantee. These are the steps on which the
     * {@link CircleCondition} failed, the steps to user-supplied starting values, and all steps of methods other than
     * {@link Method#contractive}.
     */
    public long uncertifiedSteps() {
        return uncertifiedSteps;
    }

    /**
     * Returns the number of steps that carry the contractivity guarantee and were taken with backward Euler, the
     * formula of order 1. If such steps predominate, the global error is proportional to the square root of the
     * tolerance.
     */
    public long backwardEulerSteps() {
        return backwardEulerSteps;
    }

    /** Returns a human-readable, one-line summary of this report. */
    @Override
    public String toString() {
        long steps = accuracySteps + contractivitySteps + otherSteps;
        return String.format(
                Locale.ROOT,
                "%d of %d steps certified %s (%d by backward Euler); rho %s (%s), worst h*rho/S = %.4f;"
                        + " accuracy decided %d steps, contractivity %d, other limits %d",
                steps - uncertifiedSteps,
                steps,
                Contractivity.describe(norm),
                backwardEulerSteps,
                radius == 0 && !declared && steps == uncertifiedSteps ? "not found" : "= " + (float) radius,
                declared ? "declared" : "sampled",
                worstRatio,
                accuracySteps,
                contractivitySteps,
                otherSteps);
    }
}
