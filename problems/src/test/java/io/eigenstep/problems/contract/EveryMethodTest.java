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
 * Runs the {@link MethodContract} for every method, each with its own factors on the step and error bounds. The tests
 * of the shared driver run for only four methods: the default ({@code mrk}), a one-step method with a complex block
 * ({@code radau5}), a tableau that needs a starter method ({@code li5}), and a method that starts without a Jacobian
 * ({@code gbdf}).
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
     * The contract for {@code li3}. Each of Li's methods has a fixed order, so it is allowed more steps than a
     * variable-order method.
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
     * The contract for {@code contractive}. Its step bounds are relaxed because it takes only backward Euler steps on a
     * very stiff problem that satisfies the circle condition.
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

    /** The contract for {@code one-leg}. Its step and error bounds are relaxed because its highest order is 3. */
    static class OneLeg extends MethodContract {
        OneLeg() {
            super(Method.oneLeg(), new Allowance(2, 2));
        }
    }

    /**
     * The contract for BDF with step ratio limits. Its step and error bounds are relaxed because its highest order is
     * 2.
     */
    static class BdfWithRatioLimits extends MethodContract {
        BdfWithRatioLimits() {
            super(Method.bdfWithRatioLimits(), new Allowance(4, 3));
        }
    }
}
