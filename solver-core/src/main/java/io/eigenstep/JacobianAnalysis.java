package io.eigenstep;

import io.eigenstep.internal.contractivity.CircleRadius;
import io.eigenstep.internal.driver.JacobianSamplers;
import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.Counters;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.tolerance.AutomaticTolerance;
import io.eigenstep.internal.tolerance.ErrorNorm;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;

/**
 * The Jacobian of a problem at one point: its structure, its stiffness and its {@link CircleCondition}. It is the
 * problem's own, dense or sparse, or else one by central differences. Immutable.
 */
public final class JacobianAnalysis {
    private static final double RELATIVE_TOLERANCE = 1e-6;
    private static final double PRECISION = 1e-9;
    /** The first half of the power iterations only turns the vector. */
    private static final int ITERATIONS = 200;

    private final JacobianSampler sample;
    private long nonzeros;
    private int lowerBandwidth;
    private int upperBandwidth;

    private JacobianAnalysis(JacobianSampler sample) {
        this.sample = sample;
        sample.matrix().listNonzeros((row, column, value) -> {
            nonzeros++;
            lowerBandwidth = Math.max(lowerBandwidth, row - column);
            upperBandwidth = Math.max(upperBandwidth, column - row);
        });
    }

    /**
     * Evaluates the Jacobian at (t, y), for time that runs forwards.
     *
     * @throws IllegalArgumentException if the problem has a mass matrix, the point is not finite or has the wrong size,
     *     f is not finite or throws there, or the matrix does not fit in the heap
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
                RELATIVE_TOLERANCE, new AutomaticTolerance(RELATIVE_TOLERANCE, y, 1, new int[0]), y.length);
        norm.weighBy(y);
        try {
            RunContext run = new RunContext(problem.definition().openSystem(timeFrame), norm, new Counters());
            JacobianSampler sample = JacobianSamplers.sampler(problem.definition(), 0, run, timeFrame);
            sample.sample(0, y, 1);
            return new JacobianAnalysis(sample);
        } catch (MemoryLimitException refusal) {
            throw new IllegalArgumentException(refusal.getMessage());
        } catch (StepFailureException failure) {
            if (failure.reason() == FailureReason.NON_FINITE) {
                throw Arguments.refusal(
                        "the derivative of %s is not finite at t = %s", problem.name(failure.component()), t);
            }
            throw new IllegalArgumentException(
                    "a function of the problem threw " + failure.getCause(), failure.getCause());
        }
    }

    /** The entries that are not zero at this point. */
    public long nonzeros() {
        return nonzeros;
    }

    /** How far below the diagonal the lowest of them lies. */
    public int lowerBandwidth() {
        return lowerBandwidth;
    }

    /** How far above it the highest lies. */
    public int upperBandwidth() {
        return upperBandwidth;
    }

    /**
     * The rate of the fastest mode: the mean growth in a power iteration, which is within a few percent of the largest
     * modulus of an eigenvalue. It is higher where J is far from normal. Times the span, it measures the stiffness.
     */
    public double fastestRate() {
        double[] vector = new Random(1).doubles(sample.state().length, -1, 1).toArray();
        double[] product = new double[vector.length];
        double logarithm = 0;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            sample.matrix().multiply(vector, product);
            double growth = Vectors.largest(product);
            if (growth < Double.MIN_NORMAL) {
                return 0;
            }
            logarithm += 2 * iteration < ITERATIONS ? 0 : 2 * Math.log(growth) / ITERATIONS;
            Vectors.scale(1 / growth, product, vector);
        }
        return Math.exp(logarithm);
    }

    /**
     * The condition at this point. Rounding is allowed for: 1e-13 of a row's entries, or the measured error of
     * differences. The 2-norm takes some forty sparse Cholesky factorizations. If each would take over 2e8
     * multiplications, or J has over a million nonzeros, the larger ρ of the other two norms stands in, which is an
     * upper bound.
     *
     * @throws IllegalArgumentException if it should stand in, but one of those norms fails
     */
    public CircleCondition circleCondition(Norm norm) {
        try {
            CircleRadius test = new CircleRadius(sample, Objects.requireNonNull(norm, "norm"));
            double radius = test.radius(PRECISION, 0);
            return new CircleCondition(norm, radius, Double.isFinite(radius) ? -1 : test.row(radius));
        } catch (MemoryLimitException refusal) {
            throw new IllegalArgumentException(refusal.finding());
        }
    }
}
