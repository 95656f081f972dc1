package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
 * Tests that time-dependent switches and narrow peaks in a model's formulas become breakpoints, so that a long step
 * from a steady state cannot skip a pulse. Results are checked against exact values.
 */
class SwitchTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "heav(t-5)*heav(5.1-t)",
                "(t>=on)&(t<(on+.1))",
                "if(abs(t-5.05)<.05)then(1)else(0)",
                "(sign(t-5)-sign(t-5.1))/2",
                "flr(10*t)==50",
                "pulse(t-on)",
                "((t-5)*(t-5.1))<0",
                "mod(t+95,100)<.1",
                "pulse(clock/2-on)"
            })
    void aShortPulseIsFoundHoweverItIsWritten(String pulse) throws IOException {
        Model model = Odes.read("y'=-y+10*(" + pulse + ");;clock'=2;;par on=5;;pulse(s)=heav(s)-heav(s-.1)");
        Solution solution = Solver.builder().tolerances(1e-6, 1e-9).build().solve(model.problem(), 0, 10);
        assertThat(solution.endState()[0]).isCloseTo(7.08636071839e-3, within(2e-7));
        assertThat(solution.statistics().steps()).isLessThan(pulse.startsWith("flr") ? 1500 : 350);
    }

    /** Integrates each formula between t = 0 and 1000, forward and backward, and compares with the known integral. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        mod(t,10)<0.001; 0.1; 2000
        sin(pi*t/50)>cos(pi/1000); 1; 200
        max(0,1-1000*abs(t-700)); 0.001; 200
        exp(-((t-600)*100)^2)/sqrt(pi); 0.01; 800
        tanh(100*(t-300))-tanh(100*(t-301)); 2; 1200
        heav(t-t); 1000; 50
        exp(-(t-537)^2/2-2)*exp(2)/sqrt(2*pi); 1; 800
        100/cosh((t-500)/.01)^2; 2; 1000
        1/(1+((t-537)/.01)^8); 0.020523443; 1000
        sin(pi*t/100)^1000; 25.225018; 6000
        heav(atan2(sin(t/10),cos(t/10))-3); 22.654825; 500
        """)
    void pulsesAreIntegrated(String formula, double integral, int steps) throws IOException {
        Problem problem = Odes.read("y'=" + formula).problem();
        Solver solver = Solver.builder().tolerances(1e-8, 1e-10).build();
        Solution forwards = solver.solve(problem, 0, 1000);
        assertThat(forwards.endState()[0]).isCloseTo(integral, within(1e-5 * integral));
        assertThat(solver.solve(problem, 1000, 0).endState()[0]).isCloseTo(-integral, within(1e-5 * integral));
        assertThat(forwards.statistics().steps()).isLessThan(steps);
    }

    @Test
    void theStopsMoveWithTheParameters() throws IOException {
        Model model = Odes.read("y'=(t>on)&(t<(on+1e-3));;par on=50");
        assertThat(Odes.solve(model).endState()).containsExactly(0);
        assertThat(Odes.solve(model.with(Map.of("on", 7.0))).endState()[0]).isCloseTo(1e-3, within(1e-12));
    }

    @Test
    void aPulseMayBeTimedByAnEvent() throws IOException {
        String text = "y'=(t>(last+3))&(t<(last+3.001));;x'=-x;;x(0)=1;;par last=1e9;;global -1 x-.5 {last=t}";
        assertThat(Odes.solve(text).endState()[0]).isCloseTo(1e-3, within(1e-12));
    }

    @Test
    void aPulseInANetFileIsFound() throws IOException {
        Model model = Nets.read(Nets.net("k 1", "A() 0", "f() if(time()>=5&&time()<5.1,10,0)", "0 1 f; 1 0 k", ""));
        Solution solution = Solver.builder().tolerances(1e-6, 1e-9).build().solve(model.problem(), 0, 10);
        assertThat(solution.endState()[0]).isCloseTo(7.08636071839e-3, within(2e-7));
    }
}
