package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.eigenstep.Method;
import java.lang.annotation.Annotation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.Timeout;

/**
 * The test suite that every method must pass on hard inputs, with one interface of tests for each topic. To test a new
 * method, add a subclass in {@link EveryMethodTest}. Work is bounded by counters, not by time; the timeout only turns a
 * hang into a failure.
 */
@Tag("contract")
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class MethodContract
        implements SpanContract,
                StepContract,
                FailureContract,
                SmallAmountContract,
                JacobianContract,
                LinearSolverContract,
                EventContract,
                LoopContract,
                MassContract,
                ConstraintContract {
    private final Method method;
    private final Allowance allowance;

    MethodContract(Method method, Allowance allowance) {
        this.method = method;
        this.allowance = allowance;
    }

    /**
     * A variant of the test suite that also runs the tests of code common to all integration methods, which are marked
     * {@link Fixture.DriverTest}. Only the test classes of a few widely different methods extend it.
     */
    abstract static class WithDriverTests extends MethodContract {
        WithDriverTests(Method method, Allowance allowance) {
            super(method, allowance);
        }
    }

    @Override
    public Method method() {
        return method;
    }

    @Override
    public Allowance allowance() {
        return allowance;
    }

    @BeforeEach
    void skipIfNotApplicable(TestInfo test) {
        if (isMarked(test, NeedsMassMatrix.class)) {
            assumeTrue(method.supportsMassMatrix(), method + " does not support a mass matrix");
        }
        if (isMarked(test, DriverTest.class)) {
            assumeTrue(
                    this instanceof WithDriverTests || Boolean.getBoolean("contract.full"),
                    "other methods test the shared driver; -Dcontract.full runs this test for all");
        }
    }

    private static boolean isMarked(TestInfo test, Class<? extends Annotation> mark) {
        return test.getTestMethod()
                .filter(found -> found.isAnnotationPresent(mark)
                        || found.getDeclaringClass().isAnnotationPresent(mark))
                .isPresent();
    }

    @Test
    void anUnsupportedMassMatrixIsRejectedWithTheMethodName() {
        assumeFalse(method.supportsMassMatrix(), method + " supports a mass matrix");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solve(scalar(1, (t, y) -> -y, 1).withDiagonalMassMatrix(2), 0, 1))
                .withMessageContaining(method + " takes no mass matrix");
    }
}
