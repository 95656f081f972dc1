package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.FailureReason;
import io.eigenstep.IntegrationException;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests switches that depend on the state: narrow windows, sliding motions and chattering, against closed forms. */
class StateSwitchTest {
    private static final List<Method> METHODS = List.of(Method.mrk(), Method.bdf(), Method.radau5());

    private static Solution solve(Method method, Problem problem, double from, double to) {
        return Solver.builder().method(method).maxSteps(20_000).build().solve(problem, from, to);
    }

    private static void assertSound(Solution solution, int component, double exact, double error, int steps) {
        assertThat(solution.endState()[component]).isCloseTo(exact, within(error));
        assertThat(solution.statistics().steps()).isLessThan(steps);
        assertThat(solution.statistics().warnings()).isEmpty();
    }

    /** Integrates each formula over x from 0 to 995 in both directions. The tiny term keeps x from being a clock. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        heav(x-5)*heav(5.01-x); 0.01; 120
        heav(0.005-abs(x-500)); 0.01; 120
        heav(5e-6-abs(x-500)); 1e-5; 120
        ((x-5)*(5.01-x))>0; 0.01; 120
        (sign(x-5)-sign(x-5.01))/2; 0.01; 120
        heav(heav(x-5)+heav(5.01-x)-1.5); 0.01; 120
        if((x>5)&(x<5.01))then(1)else(0); 0.01; 120
        exp(-((x-5)/.01)^2)>exp(-1); 0.02; 120
        heav(2*x-t-5)*heav(5.01+t-2*x); 0.01; 120
        sin(pi*x/50)>cos(pi/1000); 1; 400
        mod(x+1,100)<0.001; 0.009; 400
        flr(x/10)==50; 10; 1500
        max(0,1-abs(x-5)/0.01); 0.01; 300
        max(0,(x-5)*(5.01-x))*6e6; 1; 300
        max(0,min(x-5,5.02-x))*1e4; 1; 300
        if(x>990)then(heav(ln(x-990)))else(0); 4; 120
        """)
    void noWindowIsSteppedOver(String formula, double integral, int steps) throws IOException {
        Problem problem = Odes.read("y'=" + formula + ";;x'=1-1e-30*x").problem();
        for (Method method : METHODS) {
            assertSound(solve(method, problem, 0, 995), 0, integral, 1e-4 * integral, steps);
            Problem atEnd = problem.withInitialState(new double[] {0, 995});
            assertSound(solve(method, atEnd, 995, 0), 0, -integral, 1e-4 * integral, steps);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mrk", "mrk3", "bdf", "radau5", "li4", "bdf-like", "gbdf", "one-leg"})
    void everyMethodFindsAPulseAndFollowsFriction(String name) throws IOException {
        Problem pulse =
                Odes.read("y'=heav(x-1.65)*heav(1.66-x);;x'=0.1*x;;init x=1").problem();
        Solution solution = solve(Method.named(name), pulse, 0, 10);
        assertSound(solution, 0, 10 * Math.log(1.66 / 1.65), 1e-4, 500);
        assertThat(pulse.events()).isEmpty();
        assertThat(solution.statistics().events()).isZero();
        Problem friction = Odes.read("v'=-0.3*9.8*sign(v);;init v=10").problem();
        assertSound(solve(Method.named(name), friction, 0, 10), 0, 0, 1e-7, 300);
    }

    /** Each row gives a model, its end time, and the exact end value of its first variable. */
    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
        v'=t/2-sign(v) @ 4 @ 1 @ 200
        v'=t/2+sign(v) @ -4 @ 1 @ 200
        v'=1e-12*(t/10-sign(v));;init v=1e-12 @ 20 @ 5e-12 @ 200
        v'=t/10-if(v>0)then(1)else(if(v<0)then(-1)else(0));;init v=1 @ 20 @ 5 @ 200
        x''=-x-sign(x');;init x=10.5 @ 100 @ -0.5 @ 600
        e'=4*(u<20);;u'=(10-u)/5+4*(u<20);;init u=15 @ 50 @ 104.05465108 @ 150
        c'=3*(b>1);;a'=1-2*(a>1);;b'=2*(a>1)-3*(b>1) @ 10 @ 8 @ 500
        v'=sign(u-v)-sign(v)/2;;u'=t/5-sign(u-v) @ 20 @ 7.5 @ 600
        x'=-2*sign(x-sin(t));;init x=1 @ 20 @ 0.9129452507 @ 500
        y'=flr(x);;x'=2.5-flr(x) @ 10 @ 22 @ 200
        y'=1/r^2;;r=if(x<1)then(.5)else(4);;x'=1/r-.5 @ 10 @ 8.5 @ 150
        x'=0.5-(t<5)*(x>0);;init x=1 @ 9 @ 2 @ 150
        y'=sign(x);;x'=-(x>0);;init x=1 @ 10 @ 1 @ 60
        v'=z-sign(v);;0=z-t/2;;solv z=0 @ 4 @ 1 @ 150
        y'=z;;x'=x;;0=z-heav(x-2)*heav(2.002-x);;solv z=0;;init x=1 @ 2 @ 9.99500333e-4 @ 200
        x'=v;;v'=-sign(v);;c'=1;;init v=1;;global 1 c-2 {c=0;v=1} @ 9.5 @ 2.5 @ 500
        """)
    void slidingMotionsBeginAndEnd(String text, double end, double exact, int steps) throws IOException {
        Problem problem = Odes.read(text).problem();
        for (Method method : METHODS) {
            assertSound(solve(method, problem, 0, end), 0, exact, 3e-4 * Math.abs(exact), steps);
        }
    }

    @Test
    void anAmountRunsOutAndRecoversWithoutBecomingNegative() throws IOException {
        String functions = "supply() 0.1*time(); use() -if(Amount>0,1,0)";
        Problem network = Nets.read(Nets.net("k 1", "A() 1", functions, "0 1 supply; 0 1 use", "Amount 1"))
                .problem();
        Problem problem = Odes.read("x'=t/10-(x>0);;init x=1").problem().withNonNegative();
        for (Method method : METHODS) {
            assertSound(solve(method, network, 0, 20), 0, 5, 1e-5, 200);
            assertSound(solve(method, problem, 0, 20), 0, 5, 1e-5, 200);
        }
    }

    @Test
    void aThresholdWithinRoundoffOfALimitCausesAWarning() throws IOException {
        Problem problem = Nets.read(Nets.net(
                        "feed 19.999999999995; one 1; back 3",
                        "U() 1; A() 100; B() 0",
                        "k() if(Level<20,1,0.1)",
                        "0 1 feed; 1 0 one; 2 3 k; 3 2 back",
                        "Level 1"))
                .problem();
        for (Method method : METHODS) {
            Solution solution = solve(method, problem, 0, 100);
            assertThat(solution.statistics().steps()).isLessThan(600);
            assertThat(solution.statistics().warnings()).anyMatch(text -> text.contains("the switch on line"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"v'=-z;;0=z-sign(v);;solv z=1;;init v=1", "x'=v;;v'=-2*sign(x)-sign(v);;init x=1"})
    void chatteringThatCannotBeFollowedFailsPromptly(String text) throws IOException {
        Problem problem = Odes.read(text).problem();
        for (Method method : METHODS) {
            IntegrationException failure =
                    catchThrowableOfType(IntegrationException.class, () -> solve(method, problem, 0, 40));
            assertThat(failure.reason()).isEqualTo(FailureReason.CHATTERING);
            assertThat(failure).hasMessageContaining("the sign function on line 2");
            assertThat(failure.solution().statistics().steps()).isLessThan(800);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"100*max(0,1-abs(x[j]-5-[j]/7)/.01)", "100*heav(.005-abs(x[j]-5-[j]/7))"})
    void everyWindowOfAnArrayIsFound(String pulse) throws IOException {
        Problem problem =
                Odes.read("y[0..49]'=" + pulse + ";;x[0..49]'=1-1e-30*x[j]").problem();
        Solution solution = solve(Method.mrk(), problem, 0, 50);
        assertThat(Arrays.stream(solution.endState(), 0, 50)).allMatch(y -> Math.abs(y - 1) < 1e-3);
        assertThat(solution.statistics().steps()).isLessThan(5000);
    }

    @Test
    void continuousConditionalsCostNoMoreStepsThanKinks() throws IOException {
        String text = "x[0..49]'=v[j];;v[0..49]'=-(1+[j]/50)*(%s);;x[0..49](0)=1";
        Problem kinks = Odes.read(text.formatted("max(x[j],0)+4*min(x[j],0)")).problem();
        Problem conditionals =
                Odes.read(text.formatted("if(x[j]>0)then(x[j])else(4*x[j])")).problem();
        double period = 1.5 * Math.PI;
        long steps = solve(Method.mrk(), kinks, 0, period).statistics().steps();
        assertSound(solve(Method.mrk(), conditionals, 0, period), 0, 1, 1e-4, (int) (1.2 * steps));
    }

    @Test
    void oneProblemMayBeSolvedConcurrentlyAndWithOtherParameters() throws IOException {
        Model model = Odes.read("v'=t/2-mu*sign(v);;par mu=1");
        Problem problem = model.with(Map.of("mu", 0.5)).problem();
        double[] results = IntStream.range(0, 8)
                .parallel()
                .mapToDouble(k -> solve(Method.mrk(), problem, 0, 4).endState()[0])
                .distinct()
                .toArray();
        assertThat(results).containsExactly(new double[] {2.25}, within(1e-6));
        assertThat(Nets.derivative(model, 1)).containsExactly(0.5);
    }

    @Test
    void fixedStepsEvaluateTheSwitchesAsTheyAre() throws IOException {
        Problem problem = Odes.read("y'=x>0.503;;x'=1+1e-30*x").problem();
        Solution solution = Solver.builder().fixedStep(0.01).build().solve(problem, 0, 1);
        assertSound(solution, 0, 0.5, 0.02, 101);
    }
}
