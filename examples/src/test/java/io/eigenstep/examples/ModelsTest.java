package io.eigenstep.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Method;
import io.eigenstep.Occurrence;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.models.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/**
 * Tests the example model files against closed-form solutions. The remaining file, infusion.ode, is covered by
 * {@link ProgramsTest}.
 */
class ModelsTest {
    private static Model read(String name) throws IOException {
        Model model = Model.read(Path.of(name));
        assertThat(model.warnings()).isEmpty();
        return model;
    }

    private static Solution solve(Model model, Method method, double end) {
        Solution solution = Solver.builder().method(method).build().solve(model.problem(), 0, end);
        assertThat(solution.statistics().steps()).isLessThan(600);
        return solution;
    }

    /**
     * Checks enzyme.net against the integrated Michaelis-Menten rate law, which holds approximately because the amount
     * of enzyme is small.
     */
    @Test
    void enzymeFollowsMichaelisMenten() throws IOException {
        Model model = read("enzyme.net");
        double left = model.observables(100, solve(model, Method.mrk(), 100).endState())[0];
        assertThat((1e-6 - left + 1.02e-6 * Math.log(1e-6 / left)) / 1e-8).isCloseTo(100, within(0.5));
    }

    @Test
    void neuronFiresPeriodicallyWithoutFatigue() throws IOException {
        Model model = read("neuron.ode");
        List<Occurrence> spikes =
                solve(model.with(Map.of("fatigue", 0.0)), Method.mrk(), 100).events();
        assertThat(spikes).hasSize(9);
        assertThat(spikes.get(8).time()).isCloseTo(90 * Math.log(3), within(2e-3));
        assertThat(solve(model, Method.mrk(), 100).events()).hasSizeBetween(3, 8);
    }

    @Test
    void theFrontHasNagumosSpeed() throws IOException {
        Model model = read("front.ode");
        Solution solution = solve(model, Method.mrk(), 50);
        double distance = model.observables(50, solution.at(50))[0] - model.observables(0, solution.at(0))[0];
        assertThat(distance / 50).isCloseTo(0.5 / Math.sqrt(2), within(1e-3));
    }

    /**
     * Checks binding.ode against the time at which the free ligand reaches a given amount, which has a closed form by
     * separation of variables.
     */
    @Test
    void bindingMatchesItsClosedForm() throws IOException {
        Solution solution = solve(read("binding.ode"), Method.mrk(), 10);
        DoubleUnaryOperator timeAtAmount =
                free -> -Math.log(free) - 10 * Math.log(free / (0.1 + free)) - 1 / (0.1 + free);
        assertThat(solution.at(0)[1]).isCloseTo((0.9 + Math.sqrt(1.61)) / 2, within(1e-8));
        assertThat(timeAtAmount.applyAsDouble(solution.at(10)[1]) - timeAtAmount.applyAsDouble(solution.at(0)[1]))
                .isCloseTo(10, within(1e-3));
    }

    @Test
    void springMatchesTheDampedOscillation() throws IOException {
        assertThat(solve(read("spring.ode"), Method.gbdf(), 3).endState()[0])
                .isCloseTo(Math.exp(-3) * Math.cos(15), within(1e-5));
    }
}
