package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Method;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the meaning of each kind of statement in an .ode file, against hand-computed derivatives and closed-form
 * solutions.
 */
class OdeStatementTest {
    @Test
    void listsAndKeywordsHaveManySpellings() throws IOException {
        Model model = Odes.read("""
            " a note
            % another
            dX/dT = a + 10*B + 100*c + 1000*zero + p*i
            y' = n1
            params a=1, b = 2 c=3,
            p zero
            num n1=-.5e1
            p=2
            i = 3
            i x=7
            ini y=1
            Y(0)=8
            set slow {a=0,b=0}
            only t,x
            done
            anything at all
            """);
        assertThat(model.stateNames()).containsExactly("X", "y");
        assertThat(model.problem().initialState()).containsExactly(7, 8);
        assertThat(Nets.derivative(model, 0)).containsExactly(327, -5);
        assertThat(model.warnings()).isEmpty();
    }

    @Test
    void aBackslashJoinsLines() throws IOException {
        assertThat(Odes.derivative("x'=1+\\ dropped;;2*\\;;3")).containsExactly(7);
    }

    @Test
    void quantitiesAndFunctionsMayBeUsedAboveTheirLines() throws IOException {
        assertThat(Odes.derivative("x'=f(q,2);;q=r+1;;r=x*k;;f(t,k)=t^k+g(0);;g(u)=k+u;;par k=3;;x(0)=1"))
                .containsExactly(19);
    }

    @Test
    void anAuxIsAnOutputThatMayRepeatAName() throws IOException {
        Model model = Odes.read("x'=-ik;;ik=2*x;;aux ik=ik;;aux x=x+t");
        assertThat(model.observableNames()).containsExactly("ik", "x.aux");
        assertThat(model.observables(10, new double[] {3})).containsExactly(6, 13);
    }

    @Test
    void arraysAreExpanded() throws IOException {
        Model model = Odes.read("""
            u0=10
            u[1..3]'=u[j-1]-[j]+[j*2]*u[3]
            u[1..3](0)=[j]^2
            %[1..2]
            v[j]'=w[j]
            w[j]'=sum(0,2)of(shift(u1,i'))+shift(k1,[j-1])
            %
            init v[1..2]=1,w[j]=2
            par k1=100,k2=200
            """);
        assertThat(model.stateNames()).containsExactly("u1", "u2", "u3", "v1", "w1", "v2", "w2");
        assertThat(model.problem().initialState()).containsExactly(1, 4, 9, 1, 2, 1, 2);
        assertThat(Nets.derivative(model, 0)).containsExactly(27, 35, 55, 2, 114, 2, 214);
    }

    @Test
    void theOptionsGiveTheSpan() throws IOException {
        Span defaults = Odes.read("x'=1").span().orElseThrow();
        assertThat(List.of(
                        defaults.startTime(),
                        defaults.endTime(),
                        defaults.firstOutputTime(),
                        defaults.outputInterval()))
                .containsExactly(0.0, 20.0, 0.0, 0.05);
        Span specified = Odes.read("x'=1;;@ total=1,t0=-2 dt=.25,dtmax=9;;@ TOTAL=8, nout=2, trans=3, meth=cvode, xp=t")
                .span()
                .orElseThrow();
        assertThat(List.of(
                        specified.startTime(),
                        specified.endTime(),
                        specified.firstOutputTime(),
                        specified.outputInterval()))
                .containsExactly(-2.0, 6.0, 3.0, 0.5);
    }

    @Test
    void derivedValuesFollowAnOverride() throws IOException {
        Model model = Odes.read("par a=1,n=2;;!b=2*a;;!c=b+1;;x[1..1]'=c+sum(1,n)of(100*i');;x[1..1](0)=b");
        Model changed = model.with(Map.of("A", 5.0));
        assertThat(Nets.derivative(changed, 0)).containsExactly(311);
        assertThat(changed.problem().initialState()).containsExactly(10);
        assertThat(Nets.derivative(changed.with(Map.of("n", 3.0)), 0)).containsExactly(611);
        assertThat(Nets.derivative(changed.with(Map.of("b", 0.0)), 0)).containsExactly(301);
        assertThat(changed.with(Map.of("x1(0)", 4.0)).problem().initialState()).containsExactly(4);
        assertThat(Nets.derivative(model, 0)).containsExactly(303);
        assertThatThrownBy(() -> model.with(Map.of("x2", 1.0))).hasMessageContaining("did you mean 'x1'?");
    }

    @Test
    void algebraicEquationsAreSolvedFromTheirGuess() throws IOException {
        Solution solution = Odes.solve("x'=z;;0=z^2-x^2;;solve z=-3;;x(0)=1;;@ total=2");
        assertThat(solution.at(0)).containsExactly(new double[] {1, -1}, within(1e-9));
        assertThat(solution.endState()).containsExactly(new double[] {Math.exp(-2), -Math.exp(-2)}, within(1e-8));
        assertThat(solution.statistics().steps()).isLessThan(150);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mrk", "gbdf"})
    void anEquationMayBeOfSecondOrder(String method) throws IOException {
        Model model = Odes.read("x''=-2*x-3*x';;x(0)=1;;x'(0)=0");
        assertThat(model.stateNames()).containsExactly("x", "x'");
        Solution solution = Solver.builder()
                .method(Method.named(method))
                .tolerances(1e-8, 1e-10)
                .build()
                .solve(model.problem(), 0, 1);
        assertThat(solution.endState()[0]).isCloseTo(2 / Math.E - Math.exp(-2), within(1e-6));
        assertThat(solution.statistics().steps()).isLessThan(150);
    }

    @Test
    void ordersMayBeMixed() throws IOException {
        assertThat(Odes.solve("x''=-x;;y'=x';;init x'=1;;@ total=1").endState())
                .containsExactly(new double[] {Math.sin(1), Math.sin(1), Math.cos(1)}, within(1e-7));
    }

    @Test
    void anEventFiresInItsDirection() throws IOException {
        String wave = "x'=cos(t);;n'=0;;@ total=10;;";
        assertThat(Odes.eventTimes(Odes.solve(wave + "global 1 x {n=n+1}")))
                .containsExactly(new double[] {2 * Math.PI}, within(1e-7));
        assertThat(Odes.eventTimes(Odes.solve(wave + "g -1 {x} {n=n+1}")))
                .containsExactly(new double[] {Math.PI, 3 * Math.PI}, within(1e-7));
        assertThat(Odes.solve(wave + "global 1 t {n=1}").events()).isEmpty();
    }

    @Test
    void assignmentsSeeNewVariablesButOldParameters() throws IOException {
        Solution solution = Odes.solve("y'=0;;z'=0;;w'=b;;par a=1;;!b=2*a;;global 1 t-1 {a=10;y=5;z=y+a};;@ total=2");
        assertThat(solution.endState()).containsExactly(new double[] {5, 6, 22, 10}, within(1e-9));
    }

    @Test
    void anEventAtTheStartSetsInitialValues() throws IOException {
        Model model = Odes.read("x'=0;;par a=3;;global 0 t {x=a^2}");
        assertThat(model.with(Map.of("a", 4.0)).problem().initialState()).containsExactly(16);
    }

    @Test
    void aResetFiresTheEventsWhoseSignItChanges() throws IOException {
        Solution solution = Odes.solve("x'=0;;n'=0;;x(0)=-1;;global 1 x {n=n+1};;global 1 t-2 {x=1}");
        assertThat(Odes.eventTimes(solution)).containsExactly(2, 2);
        assertThat(solution.endState()).containsExactly(1, 1);
    }

    @Test
    void aHugeValueDoesNotLoosenTheToleranceOfOtherComponents() throws IOException {
        Model model = Odes.read("par off=1e20;;x'=y;;y'=-x;;init x=1;;global 1 t-100 {off=t}");
        Solution solution = Solver.builder().build().solve(model.problem(), 0, 50);
        assertThat(solution.endState()[0]).isCloseTo(Math.cos(50), within(1e-4));
        assertThat(solution.statistics().steps()).isLessThan(600);
    }

    /**
     * The midpoint of the vibrating string starts at sin π, which is pure roundoff error, and stays at that level. The
     * automatic absolute tolerance must not make the solver resolve this noise.
     */
    @Test
    void aComponentAtRoundoffLevelCostsFewSteps() throws IOException {
        Model string = Odes.read(
                "u[1..19]'=v[j];;v[1..19]'=400*(u[j-1]-2*u[j]+u[j+1]);;u[1..19](0)=sin(pi*[j]/10);;u0=0;;u20=0");
        Solution solution = Solver.builder().build().solve(string.problem(), 0, 3);
        assertThat(solution.endState()[4]).isCloseTo(Math.cos(120 * Math.sin(Math.PI / 20)), within(1e-4));
        assertThat(solution.statistics().steps()).isLessThan(220);
    }

    @Test
    void aConditionThatOnlyTouchesZeroDoesNotFire() throws IOException {
        Model model = Odes.read("x'=0;;global 1 mod(t,7.3) {x=x+1};;@ total=100");
        assertThat(Odes.solve(model).events()).isEmpty();
        assertThat(model.warnings()).singleElement().asString().contains(":2: the condition never changes its sign");
    }

    @Test
    void everyColumnHasItsOwnName() throws IOException {
        assertThat(Odes.read("x'=1;;aux time=t;;aux y=1;;aux Y=2;;aux y=3").observableNames())
                .containsExactly("time.aux", "y", "Y.aux", "y.aux2");
    }
}
