package io.eigenstep;

import io.eigenstep.internal.contractivity.CertificateCounters;
import java.util.Locale;

/**
 * What a run with a {@link Contractivity} has guaranteed up to some moment. After a certified step, and within it, two
 * solutions that take the same steps by the same formulas are no farther apart than at the worst of the three points
 * before, up to rounding. Immutable.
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
        this.declared = certificateCounters.declared.isPresent();
        this.worstRatio = certificateCounters.worstRatio;
        this.accuracySteps = certificateCounters.steps(CertificateCounters.Limit.ACCURACY);
        this.contractivitySteps = certificateCounters.steps(CertificateCounters.Limit.CONTRACTIVITY);
        this.otherSteps = certificateCounters.steps(CertificateCounters.Limit.OTHER);
        this.uncertifiedSteps = certificateCounters.uncertifiedSteps;
        this.backwardEulerSteps = certificateCounters.firstOrderSteps;
    }

    /** What the guarantee is about. */
    public Norm norm() {
        return norm;
    }

    /** ρ: the declared one, or the largest of the samples that met the condition, which is 0 if none did. */
    public double radius() {
        return radius;
    }

    /**
     * Whether ρ was declared. A declaration that is true for all states makes the certificate a proof. Samples see the
     * Jacobian at the steps of this one solution: they are as good where it is constant, and otherwise an estimate.
     */
    public boolean isDeclared() {
        return declared;
    }

    /**
     * The largest hρ/S of a step, with the S of its actual coefficients; at most 1. For a method that is only capped, S
     * is taken as 1.
     */
    public double worstRatio() {
        return worstRatio;
    }

    /** The steps whose length the tolerances decided. With the next two counts, these are all the steps. */
    public long accuracySteps() {
        return accuracySteps;
    }

    /** The steps whose length the contractive bound decided, or the cap. */
    public long contractivitySteps() {
        return contractivitySteps;
    }

    /** The steps whose length the user decided: by a largest or fixed step, a stop or the end. */
    public long otherSteps() {
        return otherSteps;
    }

    /**
     * The steps that carry no guarantee: those where the condition failed, starting values that the user gave, and all
     * of a method that is only capped.
     */
    public long uncertifiedSteps() {
        return uncertifiedSteps;
    }

    /** The certified steps of order 1. Where they prevail, the error of the run goes with the root of the tolerance. */
    public long backwardEulerSteps() {
        return backwardEulerSteps;
    }

    /** The entries, in words for a person. */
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
