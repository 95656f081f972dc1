package io.eigenstep.problems;

import io.eigenstep.Norm;
import io.eigenstep.Problem;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A standard test problem, with its integration interval and, if one is known, a reference solution at the end time.
 * Instances are immutable and thread-safe.
 */
public final class TestProblem {
    private final String name;
    private final String description;
    private final Problem problem;
    private final double endTime;
    /** Maps a relative tolerance to the recommended absolute tolerance; null if no scalar tolerance is suitable. */
    private final @Nullable DoubleUnaryOperator absoluteTolerance;

    private final double @Nullable [] reference;
    /** The number of leading components that {@link #correctDigits} compares with the reference solution. */
    private final int comparedComponents;

    TestProblem(
            String name,
            String description,
            Problem problem,
            double endTime,
            @Nullable DoubleUnaryOperator absoluteTolerance,
            double @Nullable [] reference,
            int comparedComponents) {
        this.name = name;
        this.description = description;
        this.problem = problem;
        this.endTime = endTime;
        this.absoluteTolerance = absoluteTolerance;
        this.reference = reference;
        this.comparedComponents = comparedComponents;
    }

    /** Returns the names of all test problems, as accepted by {@link #named(String)}. Later releases may add names. */
    public static List<String> names() {
        return Catalogue.names();
    }

    /**
     * Returns the test problem with the given name. A scalable problem has its default size.
     *
     * @param name one of the {@link #names}
     * @throws IllegalArgumentException if no problem has this name
     */
    public static TestProblem named(String name) {
        return Catalogue.named(name);
    }

    /**
     * Returns a scalable test problem at the given size.
     *
     * @param name one of the {@link #names}
     * @param size the size parameter, such as the number of unknowns or of grid points per side; the problem's
     *     {@link #description} says which
     * @throws IllegalArgumentException if no problem has this name, the problem is not scalable, or the size is out of
     *     range
     */
    public static TestProblem named(String name, int size) {
        return Catalogue.named(name, size);
    }

    /** Returns the name of this problem, which is also its name on the command line. */
    public String name() {
        return name;
    }

    /** Returns a human-readable, one-line description of this problem. */
    public String description() {
        return description;
    }

    /**
     * Returns the equations and the initial state. The components are named {@code y1}, {@code y2} and so on, as in the
     * literature.
     */
    public Problem problem() {
        return problem;
    }

    /** Returns the start of the integration interval. */
    public double startTime() {
        return 0;
    }

    /** Returns the end of the integration interval. */
    public double endTime() {
        return endTime;
    }

    /**
     * Returns the absolute tolerance that published runs of this problem use with the given relative tolerance.
     *
     * @param relativeTolerance the relative tolerance of the run
     * @return the absolute tolerance; for a problem without a published choice, the relative tolerance itself
     */
    public double absoluteTolerance(double relativeTolerance) {
        return absoluteTolerance == null ? relativeTolerance : absoluteTolerance.applyAsDouble(relativeTolerance);
    }

    /**
     * Returns true if no scalar absolute tolerance suits all components, so that the solver's automatic absolute
     * tolerances are the better choice. In that case, use {@link #absoluteTolerance} only as an argument of
     * {@link #correctDigits}.
     */
    public boolean prefersAutomaticTolerance() {
        return absoluteTolerance == null;
    }

    /**
     * Returns the norm in which contractivity (the guarantee that two numerical solutions do not move apart) is usually
     * requested for this problem. It is the 1-norm for {@code burgers}, and the maximum norm for all others.
     */
    public Norm usualNorm() {
        return name.equals("burgers") ? Norm.ONE : Norm.MAXIMUM;
    }

    /**
     * Returns the reference solution at {@link #endTime}, which is a published value or comes from a closed form.
     *
     * @return a copy of the reference state, or empty if none is known
     */
    public Optional<double[]> reference() {
        return Optional.ofNullable(reference).map(double[]::clone);
    }

    /**
     * Returns the number of correct digits in a computed end state, by the mixed error measure of the Test Set for IVP
     * Solvers: mescd = −log₁₀ maxᵢ |yᵢ − refᵢ| / (atol/rtol + |refᵢ|). For {@code beam} only the angles are compared,
     * and for {@code caraxis} only the positions.
     *
     * @param endState the computed state at {@link #endTime}
     * @param relativeTolerance the relative tolerance rtol of the run
     * @param absoluteTolerance the absolute tolerance atol of the run
     * @return the number of digits, at most 16, or empty if the problem has no {@link #reference} solution
     * @throws IllegalArgumentException if the length of the state is not the problem size
     */
    public OptionalDouble correctDigits(double[] endState, double relativeTolerance, double absoluteTolerance) {
        if (endState.length != problem.size()) {
            throw new IllegalArgumentException(name + " has " + problem.size() + " components, not " + endState.length);
        }
        if (reference == null) {
            return OptionalDouble.empty();
        }
        double worst = 1e-16;
        for (int i = 0; i < comparedComponents; i++) {
            double scale = absoluteTolerance / relativeTolerance + Math.abs(reference[i]);
            worst = Math.max(worst, Math.abs(endState[i] - reference[i]) / Math.max(scale, Double.MIN_NORMAL));
        }
        return OptionalDouble.of(-Math.log10(worst));
    }
}
