package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Method;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests that model files get right answers near zero at the default tolerances, through the signs and the
 * self-amplification that their formulas show. The values are closed forms, except that of May and Leonard's three
 * competitors, which the equations for the logarithms of the amounts give.
 */
class SignAnalysisTest {
    private static final List<Method> METHODS = List.of(Method.mrk(), Method.bdf(), Method.radau5());

    private static void assertSound(Model model, double end, double expected, double error, int steps) {
        for (Method method : METHODS) {
            Solution solution = Solver.builder().method(method).build().solveAt(model.problem(), 0, end);
            double[] state = solution.endState();
            assertThat(state[state.length - 1]).as("%s", method).isCloseTo(expected, within(error));
            assertThat(solution.statistics().warnings()).isEmpty();
            assertThat(solution.statistics().steps()).as("%s", method).isLessThan(steps);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            init y=1;; y'=-y/(1e-5+y)                         | 2  | 0          | 1e-8 | 200
            init y=1;; y'=-y/(1e-9+y)                         | 2  | 0          | 1e-8 | 200
            init y=-1;; y'=sqrt(abs(y))                       | 5  | 0          | 1e-8 | 200
            init y=1;; y'=-sqrt(y)                            | 5  | 0          | 1e-8 | 200
            init y=1;; y'=t/10-(y>0)                          | 12 | 0.2        | 1e-4 | 400
            init y=1;; y'=50*(t-1)*y                          | 2  | 1          | 1e-3 | 900
            init y=1;; y'=80*(t-1)*y                          | 2  | 1          | 1e-3 | 1300
            init y=-1;; y'=80*(t-1)*y                         | 2  | -1         | 1e-3 | 1300
            init y=1;; y'=80*(t+1)*y                          | -2 | 1          | 1e-3 | 1300
            init s=1;; s'=-s*y-1e-20*s;; y'=s*y+1e-20*s       | 60 | 0.99999912 | 1e-6 | 900
            init y=1e-200;; y'=-y*ln(y)                       | 5  | 0.04491732 | 1e-3 | 9000
            """)
    void anOdeFileNeedsNoDeclaration(String text, double end, double expected, double error, int steps)
            throws IOException {
        assertSound(Odes.read(text), end, expected, error, steps);
    }

    /** Each rate law saturates, and stops at a barrier just before a pole. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            x'=(1-x)/(1e-6+1-x)                                      | 3  | 1
            x'=-(1-x)/(1e-6+1-x)                                     | -3 | 1
            x'=(1-x)/(1e-11+1-x)                                     | 3  | 1
            init x=3;; x'=-(x-2)/(1e-5+x-2)                          | 3  | 2
            init x=0.01;; x'=x*(10-2*x)/(1e-4+10-2*x)                | 15 | 5
            init y=1;; y'=-z/(1e-6+z);; 0=z-y;; solve z=1            | 3  | 0
            """)
    void noStepCrossesAPoleAwayFromZero(String text, double end, double expected) throws IOException {
        assertSound(Odes.read(text), end, expected, 1e-5, 600);
    }

    @Test
    void aRemovableSingularityIsCrossed() throws IOException {
        // The second component is the sine integral from −3 to 3.
        assertSound(Odes.read("init x=-3;; x'=1+1e-30*x^2;; y'=sin(x)/x"), 6, 3.697305056, 1e-4, 200);
        // Near zero, x/(1 − e⁻ˣ) is 1 + x/2 + x²/12, and roundoff error makes its denominator vanish.
        assertSound(Odes.read("init x=-1e-3;; x'=1+1e-30*x^2;; y'=x/(1-exp(-x))"), 2e-3, 2e-3, 1e-8, 200);
    }

    @Test
    void aHeteroclinicCycleIsFollowed() throws IOException {
        Model model = Odes.read("init a=0.6, b=0.6, c=0.1;; a'=a*(1-a-0.8*b-1.3*c);; b'=b*(1-1.3*a-b-0.8*c);;"
                + " c'=c*(1-0.8*a-1.3*b-c)");
        assertSound(model, 3000, 1, 1e-6, 12_000);
    }

    @Test
    void aDecayThatCannotTurnIntoGrowthIsNotFollowedToUnderflow() throws IOException {
        Model model = Odes.read("par k=-1;; init b=2, a=1;; b'=-a*b;; a'=-a*b+k*a*exp(-a)");
        assertSound(model, 1e4, 0, 1e-8, 400);
    }

    @Test
    void theAnalysisFollowsTheParameters() throws IOException {
        Model model = Odes.read("par a=-1;; init y=1;; y'=y*(a*t-80)");
        assertSound(model, 20, 0, 1e-8, 300);
        assertSound(model.with(Map.of("a", 80.0)), 2, 1, 1e-3, 1300);
    }

    @Test
    void anAutocatalyticSpeciesOfANetworkGrowsFromATrace() throws IOException {
        Model model = Nets.read(Nets.net("k 1; e 1e-30", "S 1; Y 0", "", "1,2 2,2 k; 1 2 e", ""));
        assertSound(model, 30 * Math.log(10), 0.5, 1e-3, 1100);
    }
}
