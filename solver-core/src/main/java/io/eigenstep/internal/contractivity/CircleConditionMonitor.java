package io.eigenstep.internal.contractivity;

import io.eigenstep.FailureReason;
import io.eigenstep.Norm;
import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The radius ρ along a run: the declared one, or else that of the Jacobian at each point. */
public final class CircleConditionMonitor {
    /** A ρ that is searched for may shorten the steps by this share. */
    private static final double PRECISION = 1e-3;

    /** A sample that exceeds the declared ρ by this share contradicts it. */
    private static final double CONTRADICTION = 1e-6;

    private final CertificateCounters certificateCounters;
    private final boolean lenient;
    private @Nullable JacobianSampler sampler;
    private @Nullable CircleRadius test;
    private double span;
    private double sampledAt = Double.NaN;
    private double radius;
    private long failures;

    /**
     * Follows the norm and the declaration of a ledger.
     *
     * @param sampler may be missing if ρ is declared; if not, it checks that at the first point
     * @param lenient whether the run goes on where the condition fails
     */
    public CircleConditionMonitor(
            CertificateCounters certificateCounters, @Nullable JacobianSampler sampler, boolean lenient) {
        this.certificateCounters = certificateCounters;
        this.lenient = lenient;
        this.sampler = sampler;
        this.test = sampler == null ? null : new CircleRadius(sampler, certificateCounters.norm);
        this.radius = certificateCounters.declared.orElse(0);
    }

    public CertificateCounters certificateCounters() {
        return certificateCounters;
    }

    public boolean isAboutPositivity() {
        return certificateCounters.norm == Norm.POSITIVITY;
    }

    /** Forgets the last sample, because f may have changed. */
    public void restart() {
        sampledAt = Double.NaN;
    }

    /** Takes note of the elapsed time that the run is heading for. */
    public void aimAt(double limit) {
        span = limit;
    }

    /** How often the condition has been found to fail. */
    public long failures() {
        return failures;
    }

    /**
     * ρ at a point, which is infinite where the condition fails and the run may go on.
     *
     * @throws StepFailureException where it fails and the run may not
     */
    public double radiusAt(double time, double[] y) {
        if (sampler == null || test == null || (time == sampledAt && Arrays.equals(y, sampler.state()))) {
            return radius;
        }
        if (certificateCounters.declared.isPresent()) {
            check(sampler, test, time, y);
            sampler = null;
            test = null;
            return radius;
        }
        sampler.sample(time, y, span);
        sampledAt = time;
        do {
            radius = test.radius(PRECISION, span);
        } while (Double.isInfinite(radius) && sampler.retry());
        if (Double.isFinite(radius)) {
            certificateCounters.radius = Math.max(certificateCounters.radius, radius);
        } else if (lenient) {
            failures++;
        } else {
            throw StepFailureException.of(FailureReason.NOT_CONTRACTIVE, test.row(radius));
        }
        return radius;
    }

    /** A declaration is what makes problems of any size possible, so one that is too large to check is trusted. */
    private void check(JacobianSampler jacobian, CircleRadius condition, double time, double[] y) {
        try {
            jacobian.sample(time, y, span);
            while (condition.radius(CONTRADICTION / 4, 0) > (1 + CONTRADICTION) * radius + condition.doubt()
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
