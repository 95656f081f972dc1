package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests {@link Tableau} on random members of Li's six classes of multistep Runge-Kutta methods. Also tests its order
 * and stability checks on classical methods with known properties, and integration with a user-defined tableau.
 */
class TableauTest {
    private static final double[] HALVES = {0.5, 0.5};

    private static Tableau rungeKutta(double[] weights, double[]... rows) {
        double[] nodes =
                Arrays.stream(rows).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
        double[][] ones = Arrays.stream(rows).map(row -> new double[] {1}).toArray(double[][]::new);
        return Tableau.of(new double[] {1}, nodes, weights, rows, ones);
    }

    private static void assertRejected(ThrowingCallable call, String cause) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(cause);
    }

    private static Supplier<Tableau> randomMember(int number, int stages, Random random) {
        double[] sizes = random.doubles(random.nextInt(1, 5), 0.1, 1).toArray();
        double[] alpha = Arrays.stream(sizes)
                .map(size -> size / Arrays.stream(sizes).sum())
                .toArray();
        double[] nodes = random.doubles(3, -alpha.length, 2).toArray();
        double coupling = random.nextDouble(-0.1, 0.1);
        double corner = random.nextDouble(1, 100);
        return () -> switch (number) {
            case 1 -> LiClasses.class1(stages, alpha);
            case 2 -> LiClasses.class2(stages, alpha, nodes[0]);
            case 3 -> LiClasses.class3(stages, alpha, nodes[0]);
            case 4 -> LiClasses.class4(stages, alpha, Arrays.copyOf(nodes, 2), corner);
            case 5 -> LiClasses.class5(stages, alpha, nodes, coupling, corner);
            default -> LiClasses.class6(stages, alpha, nodes, coupling, corner);
        };
    }

    @ParameterizedTest
    @CsvSource({
        // Each row is one of Li's classes, followed by three offsets. Its s-stage methods satisfy the simplifying
        // conditions B(2s − first), C(s − second) and D(s − third).
        "1, 0, 0, 0",
        "2, 1, 0, 1",
        "3, 1, 1, 0",
        "4, 2, 1, 1",
        "5, 3, 1, 2",
        "6, 3, 2, 1"
    })
    void randomParametersGiveAMemberOfTheClassOrAreRejected(int number, int deficitB, int deficitC, int deficitD) {
        Random random = new Random(number);
        int members = 0;
        for (int draw = 0; draw < 400; draw++) {
            int stages = 3 + draw % 2;
            Tableau tableau;
            try {
                tableau = randomMember(number, stages, random).get();
            } catch (IllegalArgumentException rejection) {
                assertThat(rejection).message().containsAnyOf("gamma", "needs b(", "real", "nonnegative definite");
                continue;
            }
            members++;
            assertThat(tableau.degree(Tableau.Condition.B)).isEqualTo(2 * stages - deficitB);
            assertThat(tableau.degree(Tableau.Condition.C)).isEqualTo(stages - deficitC);
            assertThat(tableau.degree(Tableau.Condition.D)).isEqualTo(stages - deficitD);
            assertThat(tableau.degree(Tableau.Condition.E)).isGreaterThanOrEqualTo(stages);
            assertThat(tableau.order()).isEqualTo(2 * stages - deficitB);
            assertThat(tableau.isAlgebraicallyStable()).isTrue();
            assertThat(tableau.isStableAt(0, random.nextDouble(10))).isTrue();
        }
        assertThat(members).isGreaterThan(15);
    }

    @Test
    void aRejectionNamesTheViolatedCondition() {
        assertRejected(() -> LiClasses.class1(2, new double[] {0.5, 0.6}), "add up to 1");
        assertRejected(() -> LiClasses.class1(2, new double[] {0, 1}), "first entry of alpha must be positive");
        assertRejected(() -> LiClasses.class1(2, new double[] {1.5, -0.5}), "negative");
        assertRejected(() -> LiClasses.class1(0, HALVES), "stages");
        assertRejected(() -> LiClasses.class2(2, HALVES, -1), "class 2 needs b(4) > 0");
        assertRejected(() -> LiClasses.class3(2, HALVES, 1), "class 3 needs b(4) < 0");
        assertRejected(() -> LiClasses.class2(2, HALVES, Double.NaN), "finite");
        assertRejected(() -> LiClasses.class4(2, HALVES, new double[] {0.5, 1}, 1), "gamma must be positive");
        assertRejected(() -> LiClasses.class4(2, HALVES, new double[] {1, 1}, 1), "distinct");
        assertRejected(() -> LiClasses.class4(2, HALVES, new double[] {-1, 1}, -1), "must not be negative");
        assertRejected(() -> LiClasses.class5(2, HALVES, new double[] {-1, 0, 1}, 0, 1), "from 3 to 7 stages");
        assertRejected(() -> LiClasses.class5(3, HALVES, new double[] {-1, 0.1, 1.2}, 50, 1), "nonnegative definite");
        assertRejected(() -> LiClasses.class6(3, HALVES, new double[] {-1, 0.1, 1.2}, 0, 1), "needs b(4) < 0");
    }

    @ParameterizedTest
    @CsvSource({"3, 2, 3", "4, 2, 4", "5, 3, 4", "6, 3, 8", "7, 4, 7"})
    void theNamedMethodsHaveTheirPublishedProperties(int order, int stages, int steps) {
        Tableau tableau = Method.li(order).tableaux().get(0);
        assertThat(List.of(tableau.order(), tableau.nodes().length, tableau.stageOrder(), tableau.alpha().length))
                .containsExactly(order, stages, stages, steps);
        assertThat(tableau.hasRealEigenvalues()).isTrue();
        assertThat(tableau.optimalBConvergenceOrder()).hasValue(stages);
        assertThat(tableau.bConvergenceOrder()).hasValue(stages + 1);
        assertThat(tableau.spectralRadiusAtInfinity()).isLessThan(0.87);
    }

    @Test
    void stabilityChecksFailOnKnownCounterexamples() {
        Tableau trapezoidal = rungeKutta(HALVES, new double[2], HALVES);
        assertThat(trapezoidal.stabilityAngle()).isEqualTo(90);
        assertThat(trapezoidal.isAlgebraicallyStable()).isFalse();
        assertThat(trapezoidal.isDiagonallyStable()).isFalse();
        assertThat(trapezoidal.bConvergenceOrder()).isEmpty();

        // Three-stage Lobatto IIIC is the standard example of a method that is algebraically but not diagonally stable.
        Tableau lobatto = LiClasses.class4(3, new double[] {1, 0}, new double[] {-1, 0}, 4);
        assertThat(lobatto.isAlgebraicallyStable()).isTrue();
        assertThat(lobatto.isDiagonallyStable()).isFalse();

        Tableau euler = rungeKutta(new double[] {1}, new double[] {0});
        assertThat(euler.spectralRadiusAtInfinity()).isInfinite();
        assertThat(euler.stabilityAngle()).isZero();
        assertThat(euler.isStableAt(-1.99, 0)).isTrue();
        assertThat(euler.isStableAt(-2.01, 0)).isFalse();
        assertThat(Method.mrk().tableaux()).noneMatch(Tableau::isAlgebraicallyStable);
    }

    @Test
    void aUserTableauRunsWithOneBlockPerStage() {
        Problem stiff = Problem.of((t, y, dy) -> dy[0] = -1e4 * (y[0] - Math.cos(t)) - Math.sin(t), new double[] {0});
        for (Tableau tableau : List.of(
                LiClasses.class2(2, new double[] {0.12, 0, 0.88}, 2.5),
                rungeKutta(new double[] {2.0 / 3, 1.0 / 3}, new double[] {0.25, 0}, new double[] {2.0 / 3, 1.0 / 3}),
                Method.mrk().tableaux().get(3))) {
            Solution solution = Solver.builder()
                    .method(Method.of(tableau))
                    .tolerances(1e-6, 1e-6)
                    .build()
                    .solve(stiff, 0, 5);
            Statistics work = solution.statistics();
            assertThat(solution.endState()[0]).isCloseTo(Math.cos(5), within(1e-5));
            assertThat(work.steps()).isLessThan(1000).isGreaterThan(4 * work.helperSteps());
            assertThat(work.factorizations()).isEqualTo(2 * work.factorizationRounds());
        }
    }

    @Test
    void theOutputOfAStifflyAccurateTableauIsRightBetweenItsSteps() {
        Problem stiff = Problem.of((t, y, dy) -> dy[0] = -1e6 * (y[0] - Math.sin(t)) + Math.cos(t), new double[] {0});
        for (Method source : List.of(Method.bdf(), Method.mrk())) {
            Solution solution = Solver.builder()
                    .method(Method.of(source.tableaux().get(2)))
                    .tolerances(1e-6, 1e-6)
                    .build()
                    .solve(stiff, 0, 20);
            for (double t = 0; t < 20; t += 0.01) {
                assertThat(solution.at(t)[0]).isCloseTo(Math.sin(t), within(3e-6));
            }
            assertThat(solution.statistics().steps()).isLessThan(500);
        }
    }

    @Test
    void aSmallEigenvalueDoesNotHideTheError() {
        // The θ-method with θ = 0.001 is nearly explicit Euler, whose local error is h²y″/2.
        Solution solution = Solver.builder()
                .method(Method.of(rungeKutta(new double[] {1}, new double[] {0.001})))
                .tolerances(1e-5, 0)
                .build()
                .solve(Problem.of((t, y, dy) -> dy[0] = y[0], new double[] {1}), 0, 5);
        assertThat(solution.endState()[0] / Math.exp(5)).isCloseTo(1, within(0.01));
        assertThat(solution.statistics().steps()).isLessThan(4000);
    }

    /** Returns the five-stage SDIRK method of order 4 from Hairer and Wanner. */
    private static Tableau singlyDiagonal() {
        double[] last = {25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12, 0.25};
        return rungeKutta(
                last,
                new double[] {0.25, 0, 0, 0, 0},
                new double[] {0.5, 0.25, 0, 0, 0},
                new double[] {17.0 / 50, -1.0 / 25, 0.25, 0, 0},
                new double[] {371.0 / 1360, -137.0 / 2720, 15.0 / 544, 0.25, 0},
                last);
    }

    @Test
    void theOrderNeedsNoSimplifyingConditions() {
        assertThat(singlyDiagonal().order()).isEqualTo(4);
        // Kutta's method has the weights of Simpson's rule, so it satisfies the quadrature condition B(4) although its
        // order is 3.
        Tableau kutta = rungeKutta(
                new double[] {1.0 / 6, 2.0 / 3, 1.0 / 6}, new double[3], new double[] {0.5, 0, 0}, new double[] {
                    -1, 2, 0
                });
        assertThat(kutta.degree(Tableau.Condition.B)).isEqualTo(4);
        assertThat(kutta.order()).isEqualTo(3);
    }

    @Test
    void aMultipleEigenvalueIsReal() {
        assertThat(singlyDiagonal().hasRealEigenvalues()).isTrue();
        assertThat(singlyDiagonal().eigenvalues())
                .hasSize(5)
                .allSatisfy(value -> assertThat(value.real()).isCloseTo(0.25, within(1e-12)));
        assertRejected(() -> Method.of(singlyDiagonal()), "not all distinct");
    }

    @Test
    void sevenStagesAndExtremeCoefficientsAreAnalyzedCorrectly() {
        Tableau gauss = LiClasses.class1(7, new double[] {1});
        assertThat(gauss.order()).isEqualTo(14);
        assertThat(gauss.stabilityAngle()).isCloseTo(90, within(1e-4));
        assertThat(LiClasses.class2(7, new double[] {1}, 1).order()).isEqualTo(13);
        // The stability function of the θ-method tends to 1 − 1/θ at infinity.
        assertThat(rungeKutta(new double[] {1}, new double[] {0.01}).spectralRadiusAtInfinity())
                .isCloseTo(99, within(1e-6));
    }

    @Test
    void anUnusableTableauIsRejected() {
        assertRejected(() -> Method.of(LiClasses.class1(2, new double[] {1})), "not all real");
        assertRejected(() -> Method.of(rungeKutta(HALVES, new double[] {0.5, 0}, HALVES)), "not all distinct");
        assertRejected(() -> Method.of(rungeKutta(HALVES, new double[2], HALVES)), "not all positive");
        assertRejected(() -> Method.of(rungeKutta(new double[] {0.9}, new double[] {1})), "B(1) fails");
        double[] wild = {2, -1};
        double[][] c11 = {{3}};
        assertRejected(
                () -> Method.of(Tableau.of(wild, new double[] {1}, c11[0], c11, new double[][] {wild})),
                "not zero-stable");
        assertRejected(() -> Tableau.of(HALVES, new double[] {1}, HALVES, c11, c11), "gamma must have 1 entries");
        assertRejected(() -> Tableau.of(HALVES, c11[0], c11[0], c11, new double[][] {{0.5, 0.4}}), "add up to 1");
    }
}
