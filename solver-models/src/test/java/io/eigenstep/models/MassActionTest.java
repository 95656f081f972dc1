package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.JacobianCheck;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the index tables of mass-action networks against the law of mass action, applied one reaction at a time. */
class MassActionTest {
    private static final double[] CONSTANTS = {0.7, 1.9, 3.1};

    @Property(tries = 150, seed = "5")
    void randomNetworksFollowTheLawOfMassAction(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        int size = 2 + random.nextInt(random.nextBoolean() ? 6 : 40);
        double[] y = random.doubles(size, 0.1, 1).toArray();
        double[] expected = new double[size];
        List<String> reactions = new ArrayList<>();
        for (int[][] sides : randomReactions(random, size)) {
            int constant = Arrays.stream(sides[0]).max().orElse(0) % CONSTANTS.length;
            double rate = Arrays.stream(sides[0]).mapToDouble(i -> y[i]).reduce(CONSTANTS[constant], (a, b) -> a * b);
            Arrays.stream(sides[0]).forEach(i -> expected[i] -= rate);
            Arrays.stream(sides[1]).forEach(i -> expected[i] += rate);
            reactions.add(list(sides[0]) + " " + list(sides[1]) + " k" + constant);
        }
        // The last species is fixed.
        expected[size - 1] = 0;
        String species = IntStream.range(0, size)
                .mapToObj(i -> (i == size - 1 ? "$S" : "S") + i + " " + y[i])
                .collect(Collectors.joining(";"));
        Model model = Nets.read(Nets.net("k0 0.7; k1 5; k2 3.1", species, "", String.join(";", reactions), ""))
                .with(Map.of("k1", CONSTANTS[1]));
        assertThat(Nets.derivative(model, 0)).containsExactly(expected, within(1e-10));
        assertThat(JacobianCheck.mismatches(model.problem(), 0, y)).isEmpty();
    }

    /**
     * Returns reactions as pairs of reactant and product lists. Some are reversible, and some are conversions that
     * several species catalyse.
     */
    private static List<int[][]> randomReactions(Random random, int size) {
        List<int[][]> reactions = new ArrayList<>();
        for (int count = random.nextInt(600); count > 0; count--) {
            int[] left = random.ints(random.nextInt(random.nextInt(20) == 0 ? 4 : 3), 0, size)
                    .toArray();
            int[] right = random.ints(random.nextInt(3), 0, size).toArray();
            reactions.add(new int[][] {left, right});
            if (random.nextBoolean()) {
                reactions.add(new int[][] {right, left});
            }
            if (left.length == 1 && right.length == 1 && random.nextInt(4) == 0) {
                for (int catalyst = 0; catalyst < Math.min(size, 6); catalyst++) {
                    reactions.add(new int[][] {{left[0], catalyst}, {catalyst, right[0]}});
                }
            }
        }
        return reactions;
    }

    private static String list(int[] species) {
        return species.length == 0
                ? "0"
                : Arrays.stream(species).mapToObj(i -> "" + (i + 1)).collect(Collectors.joining(","));
    }

    /**
     * Each pair of opposing reactions is exactly at equilibrium, with rates of 10²⁰. The slow conversion of A to E
     * would be lost to roundoff error if either fast rate were added to the derivative of A by itself.
     */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "1 2 k; 2 1 k",
                "1,2 3 k; 3 1,2 k",
                "1,2 3,4 k; 3,4 1,2 k",
                "1,1 2 k; 2 1,1 k",
                "1,3 2,3 k; 2 1 k"
            })
    void aFastEquilibriumDoesNotDisturbConservation(String fast) throws IOException {
        Model model = Nets.read(Nets.net("k 1e20", "A 1; B 1; C 1; D 1; E 0", "", "1 5 0.5; " + fast, ""));
        assertThat(Nets.derivative(model, 0)).containsExactly(new double[] {-0.5, 0, 0, 0, 0.5}, within(0.0));
    }

    @Test
    void aStiffNetworkCanBeIntegratedBackwards() throws IOException {
        // The negative rate constant makes A grow, so A decays stiffly in a backward run.
        Problem problem =
                Nets.read(Nets.net("k -1e6", "A 1; B 0", "", "1 2 k", "")).problem();
        var solution = Solver.builder().tolerances(1e-6, 1e-9).build().solve(problem, 0, -1);
        assertThat(solution.endState()).containsExactly(new double[] {0, 1}, within(1e-8));
        assertThat(solution.times()).hasSizeLessThan(500);
    }
}
