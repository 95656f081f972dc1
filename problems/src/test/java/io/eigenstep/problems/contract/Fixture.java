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

/** What the parts of the contract share. */
interface Fixture {
    /** Runs a test with the sign +1, and with −1 for its mirror image in time. */
    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest(name = "direction {0}")
    @ValueSource(ints = {1, -1})
    @interface BothWays {}

    Method method();

    /** A cap on steps, where the method's single order or low stage order calls for more. */
    long steps(long usual);

    /** The same at a tight tolerance, with whose power −1/(p + 1) the steps grow. */
    default long steps(long usual, double tolerance) {
        return steps(Math.round(usual * Math.max(1, Math.pow(tolerance, 1.0 / 6 - 1.0 / (highestOrder() + 1)))));
    }

    /** A cap on steps that every method keeps, unless it must work at order 3 or below. */
    default long lowOrderSteps(long usual) {
        return usual;
    }

    /** The same for an error. */
    default double lowOrderError(double usual) {
        return usual;
    }

    /** A cap on an error, which grows by 1/h of the longest fixed step for each order below 5. */
    double error(double usual);

    default int highestOrder() {
        return method().tableaux().stream().mapToInt(Tableau::order).max().orElseThrow();
    }

    /** With the automatic tolerances. */
    default Solver.Builder bareBuilder() {
        return Solver.builder().method(method());
    }

    default Solver.Builder builder() {
        return bareBuilder().tolerances(1e-6, 1e-9);
    }

    default Solution solve(Problem problem, double start, double end) {
        return builder().build().solve(problem, start, end);
    }

    default IntegrationException failure(Solver.Builder builder, Problem problem, double start, double end) {
        return Objects.requireNonNull(
                catchThrowableOfType(
                        IntegrationException.class, () -> builder.build().solve(problem, start, end)),
                "the run succeeded");
    }

    /** y′ = f(t, y), or for the sign −1 the problem whose solution at −t is the same. */
    default Problem scalar(int sign, DoubleBinaryOperator f, double start) {
        return directed(sign, Problem.of((t, y, dy) -> dy[0] = f.applyAsDouble(t, y[0]), new double[] {start}));
    }

    /** The bare equations of a problem, mirrored for the sign −1. */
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
