package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.eigenstep.JacobianCheck;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the meaning of .net reaction networks against hand-computed values: rate laws, groups (weighted sums of
 * species), parameter overrides, discontinuities in time, and non-negativity.
 */
class NetworkTest {
    private static final Solver SOLVER = Solver.builder().build();

    /**
     * Checks each rate law of the .net format, and its Jacobian, on a single reaction. The species are A = 2, B = 5 and
     * the constant C = 7, and the parameters are k = 3 and K = 4. The derivative of the fourth species, the product P,
     * equals the reaction rate.
     */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            0 4 k; 3; 0
            1 4 Ele k; 6; -1
            1,1 4 0.5*k; 6; -2
            1,2 1,4 1.5e-1*k; 4.5; 0
            1,1,2,3 4 k; 420; -2
            1 4 2*f; 48; -1
            1 4 Sat k; 3; -1
            1,2 4 2*Sat k K; 10; -1
            1,2 4 Sat k K k; 0.625; -1
            1 4 Hill k K 2; 0.6; -1
            1,2 2,4 Hill k K 2; 3; -1
            1,2 2,4 MM k K; 3; -1
            2,1 1,4 MM k K; 3; 0
            """)
    void rateLawsGiveTheirRatesAndExactJacobians(String reaction, double rate, int changeOfA) throws IOException {
        Model model =
                Nets.read(Nets.net("k 3; K k+1", "A() 2; B() 5; @c::$C() 7; P() 0", "f() G", reaction, "G 1,2*2"));
        double[] derivative = Nets.derivative(model, 0);
        assertThat(derivative[3]).isCloseTo(rate, within(1e-13));
        assertThat(derivative[0]).isCloseTo(changeOfA * rate, within(1e-13));
        assertThat(derivative[2]).isZero();
        assertThat(JacobianCheck.mismatches(model.problem(), 0, new double[] {2, 5, 7, 1}))
                .isEmpty();
    }

    @Test
    void aSteepHillLawWorksInMolarUnits() throws IOException {
        Model model = Nets.read(Nets.net("V 3; K 1e-9; h 40", "A 1e-9; B 0", "", "1 2 Hill V K h", ""));
        assertThat(Nets.derivative(model, 0)[1]).isEqualTo(1.5);
        assertThat(Nets.derivative(model.with(Map.of("A", 1.0)), 0)[1]).isEqualTo(3);
        assertThat(Nets.derivative(model.with(Map.of("A", 0.0)), 0)[1]).isZero();
    }

    @Test
    void groupsAreWeightedSums() throws IOException {
        Model model = Nets.read(Nets.net("", "A 2; B 5", "", "", "both 1,3*2; none; half 0.5*1"));
        assertThat(model.observableNames()).containsExactly("both", "none", "half");
        assertThat(model.observables(0, new double[] {2, 5})).containsExactly(17, 0, 1);
        assertThat(SOLVER.solve(model.problem(), 0, 1).endState()).containsExactly(2, 5);
    }

    @Test
    void derivedValuesFollowAnOverride() throws IOException {
        Model model = Nets.read(Nets.net("a 1; k 2*a", "A(x,y) 10*a; B() 0", "", "1 2 k", ""));
        Model changed = model.with(Map.of("a", 3.0)).with(Map.of("B()", 5.0));
        assertThat(changed.problem().initialState()).containsExactly(30, 5);
        assertThat(Nets.derivative(changed, 0)).containsExactly(-180, 180);
        assertThat(model.problem().initialState()).containsExactly(10, 0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.with(Map.of("K", 1.0)))
                .withMessageContaining("'K'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.with(Map.of("a", 1e308)))
                .withMessageContaining("line 3");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "if(time()>=5&&time()<5.1,10,0)",
                "10*(abs(late()/2-0.025)<0.025)*(late()>0)*(late()<0.1)",
                "if(clock>10,if(clock<10.2,10,0),0)"
            })
    void switchesOnTimeBecomeStops(String pulse) throws IOException {
        Model model = Nets.read(Nets.net(
                "one 1",
                "Y 0; T 0; $I 2",
                "late() time()-5; pulse() " + pulse,
                "0 1 pulse; 1 0 one; 3 3,2 one",
                "clock 2"));
        Solution solution = SOLVER.solve(model.problem(), 0, 10);
        assertThat(solution.endState()[0]).isCloseTo(7.08636071839e-3, withinPercentage(0.01));
        assertThat(solution.times()).contains(5);
    }

    @Test
    void massActionStaysNonNegativeAtLooseTolerances() throws IOException {
        Model robertson = Nets.read(
                Nets.net("k1 0.04; k2 3e7; k3 1e4", "A 1; B 0; C 0", "", "1 2 k1; 2,2 2,3 k2; 2,3 1,3 k3", ""));
        Solution solution = Solver.builder().tolerances(1e-3, 1e-5).build().solve(robertson.problem(), 0, 1e11);
        assertThat(solution.endState()).containsExactly(new double[] {0, 0, 1}, within(1e-3));
        assertThat(solution.endState()[0]).isNotNegative();
    }

    @Test
    void aRateThatIgnoresItsReactantMayTakeItBelowZero() throws IOException {
        Model model = Nets.read(Nets.net("k 1", "A 1", "", "1 0 Sat k", ""));
        assertThat(SOLVER.solve(model.problem(), 0, 3).endState()[0]).isCloseTo(-2, within(1e-9));
    }

    @Test
    void anInfiniteDerivativeAtTheStartDoesNoHarm() throws IOException {
        Model model = Nets.read(Nets.net("k 1", "A 0; B 0; C 0", "root() sqrt(b)", "0 1 k; 0 3 root", "b 2"));
        assertThat(SOLVER.solve(model.problem(), 0, 3).endState())
                .containsExactly(new double[] {3, 0, 0}, within(1e-9));
    }

    private static final String SWEPT = """
            begin parameters
            1 k 2
            2 half k/2
            3 on 1
            4 n 2
            5 spare 1
            end parameters
            begin species
            1 A() 4*half
            2 B() 0
            end species
            begin groups
            1 Btot 2
            end groups
            begin functions
            1 f() on*(1/Btot)
            end functions
            begin reactions
            1 1 2 half
            2 1 0 f
            3 1 2 Hill k half n
            4 2 0 1/spare
            end reactions
            """;

    @Test
    void overridesReachEveryKindOfRateRegardlessOfEarlierOverrides() throws IOException {
        Model model = Nets.read(SWEPT);
        double[] derivative = new double[2];
        for (double k : new double[] {3, 2, 0.5}) {
            for (double on : new double[] {5, 0}) {
                Problem problem = model.with(Map.of("k", k, "on", on, "n", 3.0)).problem();
                problem.rightHandSide().evaluate(0, new double[] {1, 2}, derivative);
                double made = k / 2 + k / (1 + Math.pow(k / 2, 3));
                assertThat(derivative).containsExactly(new double[] {-made - on / 2, made - 2}, within(1e-14));
                assertThat(problem.initialState()).containsExactly(2 * k, 0);
            }
        }
    }

    @Test
    void aZeroFactorCancelsAnInfiniteTermAndAnInfiniteRateConstantIsRejected() throws IOException {
        Model model = Nets.read(SWEPT);
        assertThat(Nets.derivative(model.with(Map.of("on", 1.0)), 0)[0]).isInfinite();
        assertThat(Nets.derivative(model.with(Map.of("on", 0.0)), 0)[0]).isFinite();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.with(Map.of("spare", 0.0)))
                .withMessageContaining("(line 22)");
    }
}
