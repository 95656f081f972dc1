package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.Contractivity;
import io.eigenstep.Method;
import io.eigenstep.Norm;
import io.eigenstep.Solver;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Holds every method to the {@link MethodContract}. */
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

    @Nested
    class Mrk extends MethodContract {
        Mrk() {
            super(Method.mrk());
        }
    }

    @Nested
    class Mrk3 extends MethodContract {
        Mrk3() {
            super(Method.mrk3());
        }
    }

    @Nested
    class Bdf extends MethodContract {
        Bdf() {
            super(Method.bdf());
        }
    }

    @Nested
    class Li3 extends MethodContract {
        Li3() {
            super(Method.li(3), 2);
        }
    }

    @Nested
    class Li4 extends MethodContract {
        Li4() {
            super(Method.li(4), 2);
        }
    }

    @Nested
    class Li5 extends MethodContract {
        Li5() {
            super(Method.li(5), 2);
        }
    }

    @Nested
    class Li6 extends MethodContract {
        Li6() {
            super(Method.li(6), 2);
        }
    }

    @Nested
    class Li7 extends MethodContract {
        Li7() {
            super(Method.li(7), 2);
        }
    }

    @Nested
    class Radau5 extends MethodContract {
        Radau5() {
            super(Method.radau5());
        }
    }

    @Nested
    class BdfLike extends MethodContract {
        BdfLike() {
            super(Method.bdfLike());
        }
    }

    @Nested
    class Gbdf extends MethodContract {
        Gbdf() {
            super(Method.gbdf());
        }
    }

    @Nested
    class Contractive extends MethodContract {
        Contractive() {
            super(Method.contractive());
        }

        /** On a very stiff problem that meets the condition, it has backward Euler only. */
        @Override
        public long lowOrderSteps(long usual) {
            return 10 * usual;
        }

        @Override
        public Solver.Builder bareBuilder() {
            return super.bareBuilder()
                    .contractivity(Contractivity.in(Norm.MAXIMUM).allowingUncertifiedSteps());
        }
    }

    @Nested
    class OneLeg extends MethodContract {
        OneLeg() {
            super(Method.oneLeg());
        }

        /** It has order 3. */
        @Override
        public long lowOrderSteps(long usual) {
            return 2 * usual;
        }

        @Override
        public double lowOrderError(double usual) {
            return 2 * usual;
        }
    }

    @Nested
    class BdfWithRatioLimits extends MethodContract {
        BdfWithRatioLimits() {
            super(Method.bdfWithRatioLimits());
        }

        /** It has order 2. */
        @Override
        public long lowOrderSteps(long usual) {
            return 5 * usual;
        }

        @Override
        public double lowOrderError(double usual) {
            return 10 * usual;
        }
    }
}
