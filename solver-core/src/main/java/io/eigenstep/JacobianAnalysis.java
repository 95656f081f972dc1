package io.eigenstep;

import io.eigenstep.internal.contractivity.CircleRadius;
import io.eigenstep.internal.driver.JacobianSamplers;
import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.tolerance.AutomaticTolerance;
import io.eigenstep.internal.tolerance.ErrorNorm;
import io.eigenstep.internal.tolerance.RoundoffFloor;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;

/**
 * An analysis of a problem's Jacobian at one point: its sparsity and bandwidths, its stiffness, and its
 * {@link CircleCondition}. The user-supplied Jacobian, dense or sparse, is used if there is one; otherwise the Jacobian
 * is approximated by central differences. Instances are immutable.
 */
public final class JacobianAnalysis {
    /**
     * The relative tolerance of the error norm that is used while the Jacobian is evaluated. It is a constant because
     * an analysis has no solver to take a tolerance from.
     */
    private static final double RELATIVE_TOLERANCE = 1e-6;
    /**
     * The relative amount by which the radius of the {@link CircleCondition} may be overestimated in the 2-norm, where
     * the radius is found by a search.
     */
    private static final double RADIUS_PRECISION = 1e-9;
    /**
     * The number of power iterations in {@link #fastestRate}. The first half only aligns the vector with the dominant
     * eigenvectors; the growth is averaged over the second half.
     */
    private static final int POWER_ITERATIONS = 200;

    private final JacobianSampler sampler;
    private long nonzeros;
    private int lowerBandwidth;
    private int upperBandwidth;

    private JacobianAnalysis(JacobianSampler sampler) {
        this.sampler = sampler;
        sampler.matrix().listNonzeros((row, column, value) -> {
            nonzeros++;
            lowerBandwidth = Math.max(lowerBandwidth, row - column);
            upperBandwidth = Math.max(upperBandwidth, column - row);
        });
    }

    /**
     * Evaluates the Jacobian of a problem at (t, y), for integration forwards in time.
     *
     * @param problem a problem without a mass matrix
     * @param t the time
     * @param y the state
     * @throws IllegalArgumentException if the problem has a mass matrix, t or y is not finite, y has the wrong length,
     *     f is not finite at the point, a function of the problem throws, or the matrix does not fit in the heap
     */
    public static JacobianAnalysis at(Problem problem, double t, double[] y) {
        Arguments.require(
                !problem.hasMassMatrix(),
                "the analysis is for explicit equations, and these have a mass matrix or are algebraic");
        Arguments.requireFinite(t, "the time");
        Arguments.requireLength(y.length, problem.size(), "the state");
        Arrays.stream(y).forEach(value -> Arguments.requireFinite(value, "the state"));
        TimeFrame timeFrame = new TimeFrame();
        timeFrame.restart(t, 1);
        timeFrame.confine(t, false, false);
        ErrorNorm norm = new ErrorNorm(
                RELATIVE_TOLERANCE,
                new AutomaticTolerance(RELATIVE_TOLERANCE, new RoundoffFloor(y), new int[0]),
                y.length,
                Workers.SERIAL);
        norm.updateWeights(y);
        try {
            RunContext run = problem.definition().openRun(timeFrame, norm, Workers.SERIAL);
            JacobianSampler sampler = JacobianSamplers.sampler(problem.definition(), 0, run, timeFrame);
            sampler.sample(0, y, 1);
            return new JacobianAnalysis(sampler);
        } catch (MemoryLimitException memoryLimit) {
            throw new IllegalArgumentException(memoryLimit.getMessage());
        } catch (StepFailureException failure) {
            if (failure.reason() == FailureReason.NON_FINITE) {
                throw Arguments.illegalArgument(
                        "the derivative of %s is not finite at t = %s", problem.name(failure.component()), t);
            }
            throw new IllegalArgumentException(
                    "a function of the problem threw " + failure.getCause(), failure.getCause());
        }
    }

    /** Returns the number of Jacobian entries that are nonzero at the analyzed point. */
    public long nonzeros() {
        return nonzeros;
    }

    /** Returns the lower bandwidth: the largest i − j over the nonzero entries Jᵢⱼ, and at least 0. */
    public int lowerBandwidth() {
        return lowerBandwidth;
    }

    /** Returns the upper bandwidth: the largest j − i over the nonzero entries Jᵢⱼ, and at least 0. */
    public int upperBandwidth() {
        return upperBandwidth;
    }

    /**
     * Estimates the spectral radius of the Jacobian, which is the rate of the fastest mode. Its product with the length
     * of the integration interval is a measure of stiffness.
     *
     * <p>The estimate is the geometric mean of the growth factors in a power iteration. It is within a few percent of
     * the largest eigenvalue modulus, but is higher if the Jacobian is far from normal.
     *
     * @return the rate, in units of 1/time
     */
    public double fastestRate() {
        double[] vector = new Random(1).doubles(sampler.state().length, -1, 1).toArray();
        double[] product = new double[vector.length];
        double logarithm = 0;
        for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
            sampler.matrix().multiply(vector, product);
            double growth = Vectors.maxNorm(product);
            if (growth < Double.MIN_NORMAL) {
                return 0;
            }
            logarithm += 2 * iteration < POWER_ITERATIONS ? 0 : 2 * Math.log(growth) / POWER_ITERATIONS;
            Vectors.scale(1 / growth, product, vector);
        }
        return Math.exp(logarithm);
    }

    /**
     * Tests whether the Jacobian satisfies the circle condition ‖J + ρI‖ ≤ ρ for some radius ρ. The test allows for
     * roundoff error of 1e-13 relative to the entries of a row, or for the measured error of a finite-difference
     * Jacobian.
     *
     * <p>The 2-norm takes about forty sparse Cholesky factorizations. For a large Jacobian, an upper bound on the
     * 2-norm radius is returned instead: the larger of the radii in the 1-norm and the maximum norm. A Jacobian counts
     * as large if it has more than a million nonzeros, or if one factorization would take more than 2e8
     * multiplications.
     *
     * @param norm the norm of the condition, or {@link Norm#POSITIVITY}
     * @throws IllegalArgumentException if the Jacobian is too large for the 2-norm test, and the condition fails in the
     *     1-norm or the maximum norm, so that no upper bound is available
     */
    public CircleCondition circleCondition(Norm norm) {
        try {
            CircleRadius circleRadius = new CircleRadius(sampler, Objects.requireNonNull(norm, "norm"));
            double radius = circleRadius.radius(RADIUS_PRECISION, 0);
            return new CircleCondition(norm, radius, Double.isFinite(radius) ? -1 : circleRadius.row(radius));
        } catch (MemoryLimitException memoryLimit) {
            throw new IllegalArgumentException(memoryLimit.finding());
        }
    }
}
