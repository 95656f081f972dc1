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
     * The relative precision of the search for ρ in the 2-norm. The search overestimates ρ, and so shortens the steps,
     * by about this fraction at most.
     */
    private static final double PRECISION = 1e-3;

    /**
     * A declared ρ is rejected if the ρ computed from the Jacobian exceeds it by more than this fraction, plus the
     * error of the computed value.
     */
    private static final double DECLARATION_TOLERANCE = 1e-6;

    private final CertificateCounters certificateCounters;
    private final boolean allowsUncertifiedSteps;
    /** The source of Jacobians, or null if ρ is declared and has been, or cannot be, verified. */
    private @Nullable JacobianSampler sampler;

    private @Nullable CircleRadius circleRadius;
    private double span;
    /** The elapsed time at which the Jacobian was last sampled, or NaN if that sample must not be reused. */
    private double sampledAt = Double.NaN;

    private double radius;
    private long failures;

    /**
     * Creates a monitor for the norm and the declared radius, if any, that are stored in {@code certificateCounters}.
     *
     * @param sampler the source of Jacobians. If ρ is declared, it is used only to verify ρ at the first point, and may
     *     be null.
     * @param allowsUncertifiedSteps whether the run continues, with uncertified steps, where the circle condition fails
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

    /** Returns the number of sampled points at which the circle condition failed and the run continued. */
    public long failures() {
        return failures;
    }

    /**
     * Returns the radius ρ of the circle condition at (time, y), or infinity if the condition fails there and
     * uncertified steps are allowed.
     *
     * @throws StepFailureException if the condition fails and uncertified steps are not allowed, or if the Jacobian at
     *     the first point contradicts a declared ρ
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
     * Verifies the declared ρ against the Jacobian at one point. If the problem is too large for the check, the
     * declaration is accepted unverified, because declaring ρ is the way to run problems of any size.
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
