package io.eigenstep.internal.contractivity;

import io.eigenstep.FailureReason;
import io.eigenstep.Norm;
import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the radius ρ of the circle condition ‖J + ρI‖ ≤ ρ during a run. If the user declared ρ, that value is used
 * throughout. Otherwise ρ is computed from the Jacobian J at each requested point.
 */
public final class CircleConditionMonitor {
    /**
     * In the 2-norm, the smallest ρ with ‖J + ρI‖₂ ≤ ρ is found by bisection with this relative precision. The result
     * overestimates ρ, and so shortens the steps, by at most 1.5 times this fraction.
     */
    private static final double PRECISION = 1e-3;

    /**
     * A user-declared radius ρ of the circle condition ‖J + ρI‖ ≤ ρ is compared with the radius computed from the
     * Jacobian at the first point. The declaration is rejected if the computed radius exceeds it by more than this
     * fraction, plus the error of the computed radius. A computed radius that is only an upper bound never causes a
     * rejection.
     */
    private static final double DECLARATION_TOLERANCE = 1e-6;

    private final CertificateCounters certificateCounters;
    private final boolean allowsUncertifiedSteps;
    /**
     * The source of the Jacobians from which the radius ρ of the circle condition ‖J + ρI‖ ≤ ρ is computed. If the user
     * declared ρ, this is null once the declaration has been checked, or from the start if it cannot be checked.
     */
    private @Nullable JacobianSampler sampler;

    private @Nullable CircleRadius circleRadius;
    private double span;
    /** The elapsed time at which the Jacobian was last sampled, or NaN if that sample must not be reused. */
    private double sampledAt = Double.NaN;

    private double radius;
    private long failures;

    /**
     * Creates a monitor of the circle condition ‖J + ρI‖ ≤ ρ. The norm, and the radius ρ if the user declared one, are
     * taken from {@code certificateCounters}.
     *
     * @param sampler the source of Jacobians. If ρ is declared, it is used only to verify ρ at the first point, and may
     *     be null.
     * @param allowsUncertifiedSteps whether the run continues, without a contractivity guarantee, where the circle
     *     condition fails
     */
    public CircleConditionMonitor(
            CertificateCounters certificateCounters,
            @Nullable JacobianSampler sampler,
            boolean allowsUncertifiedSteps) {
        this.certificateCounters = certificateCounters;
        this.allowsUncertifiedSteps = allowsUncertifiedSteps;
        this.sampler = sampler;
        this.circleRadius = sampler == null ? null : new CircleRadius(sampler, certificateCounters.norm);
        this.radius = certificateCounters.declaredRadius.orElse(0);
    }

    public CertificateCounters certificateCounters() {
        return certificateCounters;
    }

    /** Returns true if the run guarantees positivity, and false if it guarantees contractivity in a norm. */
    public boolean guaranteesPositivity() {
        return certificateCounters.norm == Norm.POSITIVITY;
    }

    /** Invalidates the cached radius of the last sampled point, because f may have changed. */
    public void restart() {
        sampledAt = Double.NaN;
    }

    /**
     * Sets the elapsed time towards which the run is integrating. It serves as the time span over which the error of a
     * finite-difference Jacobian must not hide growth of the solution.
     */
    public void setSpan(double limit) {
        span = limit;
    }

    /**
     * Returns the number of sampled points at which no ρ satisfied the circle condition ‖J + ρI‖ ≤ ρ and the run
     * continued.
     */
    public long failures() {
        return failures;
    }

    /**
     * Returns the radius ρ of the circle condition ‖J + ρI‖ ≤ ρ at (time, y). Returns infinity if no ρ satisfies the
     * condition and steps without a contractivity guarantee are allowed.
     *
     * @throws StepFailureException if the condition fails and such steps are not allowed, or if the Jacobian at the
     *     first point contradicts a ρ that the user declared
     */
    public double radiusAt(double time, double[] y) {
        if (sampler == null || circleRadius == null || (time == sampledAt && Arrays.equals(y, sampler.state()))) {
            return radius;
        }
        if (certificateCounters.declaredRadius.isPresent()) {
            verifyDeclaredRadius(sampler, circleRadius, time, y);
            sampler = null;
            circleRadius = null;
            return radius;
        }
        sampler.sample(time, y, span);
        sampledAt = time;
        do {
            radius = circleRadius.radius(PRECISION, span);
        } while (Double.isInfinite(radius) && sampler.retry());
        if (Double.isFinite(radius)) {
            certificateCounters.radius = Math.max(certificateCounters.radius, radius);
        } else if (allowsUncertifiedSteps) {
            failures++;
        } else {
            throw StepFailureException.of(FailureReason.NOT_CONTRACTIVE, circleRadius.row(radius));
        }
        return radius;
    }

    /**
     * Verifies that the Jacobian at one point satisfies ‖J + ρI‖ ≤ ρ for the radius ρ that the user declared. If the
     * problem is too large for the check, the declaration is accepted unverified, because declaring ρ is the way to run
     * problems of any size.
     *
     * @throws StepFailureException if the Jacobian contradicts the declared ρ
     */
    private void verifyDeclaredRadius(JacobianSampler jacobian, CircleRadius condition, double time, double[] y) {
        try {
            jacobian.sample(time, y, span);
            while (condition.radius(DECLARATION_TOLERANCE / 4, 0)
                            > (1 + DECLARATION_TOLERANCE) * radius + condition.radiusError()
                    && !condition.isOnlyBound()) {
                if (!jacobian.retry()) {
                    throw StepFailureException.of(FailureReason.NOT_CONTRACTIVE, condition.row(radius));
                }
            }
        } catch (MemoryLimitException unchecked) {
            return;
        }
    }
}
