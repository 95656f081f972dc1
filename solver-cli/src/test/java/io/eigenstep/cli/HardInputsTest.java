package io.eigenstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the {@code solve} command on .ode files with inputs on which solvers are known to go wrong, for the four
 * general-purpose methods. {@code MethodContract} in the {@code problems} module tests every method on such inputs
 * through the Java API.
 */
@ParameterizedClass
@ValueSource(strings = {"mrk", "mrk3", "bdf", "radau5"})
class HardInputsTest extends Commands {
    private static final String ROBERTSON = "a'=-0.04*a+1e4*b*c\nb'=0.04*a-1e4*b*c-3e7*b^2\nc'=3e7*b^2\ninit a=1";
    private static final String BALL = "x'=v\nv'=-9.8\nglobal -1 x {v=-kept*v}\npar kept=1";

    @Parameter
    String method;

    @Override
    int solve(String options, String... lines) throws IOException {
        String commonOptions =
                "--rtol 1e-6 --atol 1e-9 --output - --events ~/e.csv --stats ~/s.json --method " + method;
        return super.solve(commonOptions + " " + options, lines);
    }

    /**
     * Solves an .ode file with the given lines, requires success, and returns the final value of the first variable.
     */
    private double endValue(String options, String... lines) throws IOException {
        assertThat(solve(options + " --points 2", lines)).as(err).isZero();
        return lastValue(1);
    }

    private double[] eventTimes() throws IOException {
        return column(read("e.csv"), 0);
    }

    @Test
    void anEmptySpanTakesNoStep() throws IOException {
        assertThat(endValue("--t-end 0", "y'=-y", "y(0)=1")).isEqualTo(1);
        assertThat(read("s.json")).contains("\"steps\" : 0,");
    }

    @Test
    void aMirroredRunHasTheSameBits() throws IOException {
        double forwards = endValue("--t-end 2", "y'=-1e4*(y-cos(t))");
        assertThat(endValue("--t-end -2", "y'=1e4*(y-cos(t))"))
                .isEqualTo(forwards)
                .isCloseTo(Math.cos(2), within(1e-3));
    }

    @Test
    void nothingIsEvaluatedOutsideTheSpan() throws IOException {
        assertThat(endValue("--t-end 1e-4", "y'=2*y+1e-30*sqrt(1e-4-t)*sqrt(t)", "y(0)=1"))
                .isCloseTo(Math.exp(2e-4), within(1e-7));
    }

    @Test
    void stepsMayBeShorterThanOneUlpOfTime() throws IOException {
        assertThat(endValue("--t-start 5 --t-end 6", "y'=-1e20*(y-1)")).isCloseTo(1, within(1e-6));
    }

    @Test
    void switchesOneUlpApartAreBothHonoured() throws IOException {
        assertThat(solve("--times 0.5,0.5000000000000001,1", "y'=heav(t-0.5)+2*heav(t-0.5000000000000001)"))
                .isZero();
        assertThat(column(0)).containsExactly(0.5, Math.nextUp(0.5), 1);
        assertThat(column(1)).containsExactly(new double[] {0, 0, 1.5}, within(1e-12));
    }

    @Test
    void anEndTimeOneUlpOffTheFixedGridChangesNothing() throws IOException {
        double exact = endValue("--fixed-step 0.01 --t-end 0.4", "y'=-y", "y(0)=1");
        for (double near : new double[] {Math.nextDown(0.4), Math.nextUp(0.4)}) {
            assertThat(endValue("--fixed-step 0.01 --t-end " + near, "y'=-y", "y(0)=1"))
                    .isCloseTo(exact, within(1e-14));
        }
    }

    @Test
    void outputTimesAnEventAndTheEndMayFallInOneStep() throws IOException {
        assertThat(solve("--t-end 1.5", "y'=1", "n'=0", "global -1 1-y {n=1}", "@ dt=0.1"))
                .isZero();
        assertThat(column(1)).hasSize(16).containsExactly(column(0), within(1e-9));
        assertThat(eventTimes()).containsExactly(new double[] {1}, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"(t>=5)&(t<5.1)", "heav(t-5)*heav(5.1-t)", "if(abs(t-5.05)<0.05)then(1)else(0)"})
    void aShortPulseIsNotMissed(String pulse) throws IOException {
        assertThat(endValue("--t-end 10", "y'=-y+10*(" + pulse + ")")).isCloseTo(7.08636071839e-3, within(3e-7));
    }

    @Test
    void tolerancesWorkDownToTheRoundoffLimit() throws IOException {
        assertThat(endValue("--t-end 40 --rtol 1e-12 --atol 1e-16", ROBERTSON)).isCloseTo(0.7158270687, within(1e-9));
        assertThat(solve("--rtol 1e-15", ROBERTSON)).isEqualTo(2);
        assertThat(err).contains("rounding");
    }

    @Test
    void valuesThatAreNotFiniteAreNamed() throws IOException {
        assertThat(solve("--t-end 1", "x'=1", "bad'=1/x")).isOne();
        assertThat(err).contains("bad", "t = 0");
        assertThat(solve("--t-end 1", "x'=1", "bad'=sqrt(-t)")).isOne();
        assertThat(err).contains("bad", "t = 0");
        assertThat(solve("--set x=NaN", "x'=1")).isEqualTo(2);
        assertThat(solve("--t-end Infinity", "x'=1")).isEqualTo(2);
    }

    @Test
    void aTrialStepThatGivesNanIsRetried() throws IOException {
        assertThat(endValue("--t-end 3", "y'=y*ln(y)", "y(0)=0.5")).isCloseTo(Math.pow(0.5, Math.exp(3)), within(1e-8));
    }

    @Test
    void aBlowUpFailsWithTheRowsSoFar() throws IOException {
        assertThat(solve("--t-end 3 --points 7", "y'=1+y^2")).isOne();
        assertThat(err).contains("t = 1.570", "blow");
        assertThat(lastValue(1)).isCloseTo(Math.tan(1.5), withinPercentage(0.1));
    }

    @Test
    void aComponentAtZeroNeedsAnAbsoluteTolerance() throws IOException {
        assertThat(solve("--atol 0", "a'=-a", "b'=a", "a(0)=1")).isEqualTo(2);
        assertThat(err).contains("b starts at 0");
    }

    @Test
    void nonNegativityKeepsRobertsonFromDiverging() throws IOException {
        assertThat(endValue("--t-end 1e11 --non-negative", ROBERTSON)).isCloseTo(2.083340e-8, within(3e-9));
    }

    @Test
    void resultsDoNotDependOnTheThreadCount() throws IOException {
        String[] heat = {"u[1..200]'=4e4*(u[j-1]-2*u[j]+u[j+1])", "u0=1", "u201=0", "@ total=0.1"};
        assertThat(solve("--threads 1", heat)).isZero();
        String serial = out;
        assertThat(solve("--threads 3", heat)).isZero();
        assertThat(out).isEqualTo(serial);
    }

    @Test
    void severalRootsInAStepComeInOrder() throws IOException {
        String[] cubic = {"y'=3*t^2-1", "n'=0", "y(0)=-6", "global 1 y {n=n+1}", "global -1 y {n=n+1}"};
        assertThat(endValue("--t-start -2 --t-end 2", cubic)).isCloseTo(6, within(1e-4));
        assertThat(eventTimes()).containsExactly(new double[] {-1, 0, 1}, within(1e-4));
    }

    @Test
    void aRootOnAStopOrAtTheEndComesOnce() throws IOException {
        assertThat(solve("--t-end 2 --points steps", "n'=heav(t-1)", "global 1 t-1 {n=n+10}", "global 1 t-2 {n=n+100}"))
                .isZero();
        assertThat(eventTimes()).containsExactly(1, 2);
        assertThat(column(0)).isSorted().doesNotHaveDuplicates();
        assertThat(lastValue(1)).isCloseTo(111, within(1e-6));
    }

    @Test
    void anEventConditionThatStartsAtZeroFiresOnlyLater() throws IOException {
        assertThat(endValue("--t-end 2.5 --set v=4.9", BALL)).isCloseTo(1.225, within(1e-4));
        assertThat(eventTimes()).containsExactly(new double[] {1, 2}, within(1e-4));
    }

    @Test
    void flatRootsAndTinySpansAreLocated() throws IOException {
        endValue("--t-end 4", "x''=-9.8", "x(0)=50", "par hit=0", "global -1 x^3 {hit=1}");
        assertThat(eventTimes()).containsExactly(new double[] {3.194382825}, within(1e-5));
        endValue("--t-end 1e-12", "y'=-1e12*y", "y(0)=1", "global -1 y-0.5 {y=1}");
        assertThat(eventTimes()).containsExactly(new double[] {1e-12 * Math.log(2)}, within(2e-17));
    }

    @Test
    void aResetThatTriggersOtherEventsDoesNotLoop() throws IOException {
        assertThat(endValue(
                        "--t-end 5",
                        "y'=0",
                        "y(0)=-1",
                        "global 1 t-pi {y=1}",
                        "global 1 y {y=-1}",
                        "global -1 y {y=1}"))
                .isEqualTo(1);
        assertThat(eventTimes()).containsExactly(Math.PI, Math.PI, Math.PI);
    }

    @Test
    void accumulatingBouncesFailWithoutPenetratingTheFloor() throws IOException {
        assertThat(solve("--t-end 10 --set x=1 --set kept=0.8 --points steps", BALL))
                .isOne();
        assertThat(err).contains("global -1 x", "t = 4.06");
        assertThat(Arrays.stream(column(1)).min().orElseThrow()).isGreaterThan(-1e-9);
    }
}
