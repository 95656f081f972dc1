package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.eigenstep.IntegrationException;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.Tableau;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The base of the test interfaces that make up {@link MethodContract}, the suite that every integration method must
 * pass. It gives access to the method under test, and defines the common helper methods and annotations.
 */
interface Fixture {
    /**
     * Runs a test twice: with the argument +1 for integration forward in time, and with −1 for backward integration of
     * the time-reversed problem.
     */
    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest(name = "direction {0}")
    @ValueSource(ints = {1, -1})
    @interface BothDirections {}

    /**
     * Marks a test, or a whole interface of tests, that exercises code common to all integration methods. Such a test
     * runs only for the methods whose test class extends {@link MethodContract.WithDriverTests}. With
     * {@code -Dcontract.full} it runs for all methods.
     */
    @Retention(RetentionPolicy.RUNTIME)
    @interface DriverTest {}

    /** Marks an interface of tests that is skipped for the integration methods that do not support a mass matrix. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface NeedsMassMatrix {}

    /**
     * The factors by which a method may exceed the bounds on step count and error that {@code mrk} meets. A factor is
     * applied at most once to a bound, and only in tests where a low order or a low stage order makes a difference.
     */
    record Allowance(double steps, double error) {
        static final Allowance NONE = new Allowance(1, 1);
    }

    Method method();

    Allowance allowance();

    /**
     * Returns a bound on the number of steps, multiplied by the factor by which the method under test may exceed it.
     */
    default long allowedSteps(long bound) {
        return Math.round(allowance().steps() * bound);
    }

    /** Returns a bound on an error, multiplied by the factor by which the method under test may exceed it. */
    default double allowedError(double bound) {
        return allowance().error() * bound;
    }

    default int highestOrder() {
        return method().tableaux().stream().mapToInt(Tableau::order).max().orElseThrow();
    }

    /** Returns a builder for the method under test, with the default tolerances. */
    default Solver.Builder builderWithDefaultTolerances() {
        return Solver.builder().method(method());
    }

    /** Returns a builder for the method under test, with the explicit tolerances that most contract tests use. */
    default Solver.Builder builder() {
        return builderWithDefaultTolerances().tolerances(1e-6, 1e-9);
    }

    default Solution solve(Problem problem, double start, double end) {
        return builder().build().solve(problem, start, end);
    }

    /** Solves a problem that is expected to fail, and returns the exception. Throws if the run succeeds. */
    default IntegrationException failure(Solver.Builder builder, Problem problem, double start, double end) {
        return Objects.requireNonNull(
                catchThrowableOfType(
                        IntegrationException.class, () -> builder.build().solve(problem, start, end)),
                "the run succeeded");
    }

    /** Returns the scalar problem y′ = f(t, y), or for the sign −1 its time reversal, whose solution at −t is y(t). */
    default Problem scalar(int sign, DoubleBinaryOperator f, double start) {
        return directed(sign, Problem.of((t, y, dy) -> dy[0] = f.applyAsDouble(t, y[0]), new double[] {start}));
    }

    /**
     * Returns a problem with only the right-hand side and initial state of the given one, reversed in time if the sign
     * is −1.
     */
    default Problem directed(int sign, Problem problem) {
        return Problem.of(
                (t, y, dy) -> {
                    problem.rightHandSide().evaluate(sign * t, y, dy);
                    for (int i = 0; i < dy.length; i++) {
                        dy[i] *= sign;
                    }
                },
                problem.initialState());
    }
}
