package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.eigenstep.Contractivity;
import io.eigenstep.Integrator;
import io.eigenstep.Method;
import io.eigenstep.Norm;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.problems.TestProblem;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Runs the shared test suite {@link MethodContract} for every method, each with its own factors on the bounds for step
 * count and error.
 *
 * <p>The tests of method-independent code run for only four widely different methods. These are the default
 * ({@code mrk}), a one-step method with a complex iteration matrix ({@code radau5}), one that needs another method to
 * start it ({@code li5}), and one that starts without a Jacobian ({@code gbdf}).
 */
class EveryMethodTest {
    @Test
    void noMethodIsLeftOut() {
        assertThat(List.of(
                        new Mrk(),
                        new Mrk3(),
                        new Bdf(),
                        new Li3(),
                        new Li4(),
                        new Li5(),
                        new Li6(),
                        new Li7(),
                        new Radau5(),
                        new BdfLike(),
                        new Gbdf(),
                        new Contractive(),
                        new OneLeg()))
                .extracting(MethodContract::method)
                .containsExactlyElementsOf(Method.all());
    }

    static class Mrk extends MethodContract.WithDriverTests {
        Mrk() {
            super(Method.mrk(), Allowance.NONE);
        }
    }

    static class Mrk3 extends MethodContract {
        Mrk3() {
            super(Method.mrk3(), Allowance.NONE);
        }
    }

    static class Bdf extends MethodContract {
        Bdf() {
            super(Method.bdf(), Allowance.NONE);
        }
    }

    /**
     * Runs the shared test suite for {@code li3}. Each of Li's methods has a fixed order, so it is allowed more steps
     * than a variable-order method.
     */
    static class Li3 extends MethodContract {
        Li3() {
            super(Method.li(3), new Allowance(2, 2.5));
        }
    }

    static class Li4 extends MethodContract {
        Li4() {
            super(Method.li(4), new Allowance(1.6, 1));
        }
    }

    static class Li5 extends MethodContract.WithDriverTests {
        Li5() {
            super(Method.li(5), new Allowance(1.25, 1));
        }
    }

    static class Li6 extends MethodContract {
        Li6() {
            super(Method.li(6), new Allowance(1.5, 1));
        }
    }

    static class Li7 extends MethodContract {
        Li7() {
            super(Method.li(7), new Allowance(1.5, 1));
        }
    }

    static class Radau5 extends MethodContract.WithDriverTests {
        Radau5() {
            super(Method.radau5(), Allowance.NONE);
        }
    }

    static class BdfLike extends MethodContract {
        BdfLike() {
            super(Method.bdfLike(), Allowance.NONE);
        }
    }

    static class Gbdf extends MethodContract.WithDriverTests {
        Gbdf() {
            super(Method.gbdf(), Allowance.NONE);
        }
    }

    /**
     * Runs the shared test suite for the method {@code contractive}, with relaxed bounds on the step count. On a very
     * stiff problem, this method takes only backward Euler steps wherever it can guarantee contractivity.
     */
    static class Contractive extends MethodContract {
        Contractive() {
            super(Method.contractive(), new Allowance(10, 1));
        }

        @Override
        public Solver.Builder builderWithDefaultTolerances() {
            return super.builderWithDefaultTolerances()
                    .contractivity(Contractivity.in(Norm.MAXIMUM).allowingUncertifiedSteps());
        }

        @Test
        void aCertifiedStepAllocatesNothing() {
            Problem advection = TestProblem.named("advection").problem();
            Solver solver =
                    Solver.builder().method(method()).tolerances(1e-8, 1e-8).build();
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long minBytes = Long.MAX_VALUE;
            for (int attempt = 0; attempt < 5 && minBytes > 0; attempt++) {
                try (Integrator run = solver.start(advection, 0)) {
                    run.stepToward(0.5);
                    long before = threads.getCurrentThreadAllocatedBytes();
                    run.advanceTo(0.5);
                    minBytes = Math.min(minBytes, threads.getCurrentThreadAllocatedBytes() - before);
                }
            }
            assertThat(minBytes).isZero();
        }
    }

    /**
     * Runs the shared test suite for {@code one-leg}. The bounds on step count and error are relaxed because the
     * method's highest order is 3.
     */
    static class OneLeg extends MethodContract {
        OneLeg() {
            super(Method.oneLeg(), new Allowance(2, 2));
        }
    }

    /**
     * Runs the shared test suite for BDF with step ratio limits. The bounds on step count and error are relaxed because
     * the method's highest order is 2.
     */
    static class BdfWithRatioLimits extends MethodContract {
        BdfWithRatioLimits() {
            super(Method.bdfWithRatioLimits(), new Allowance(4, 3));
        }
    }
}
