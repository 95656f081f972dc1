package io.eigenstep.internal.method.mrk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.internal.newton.StageMatrix;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tests the formulas of {@code mrk}, {@code mrk3} and {@code bdf}: their A(α)-stability angles against published and
 * documented values, their damping at infinity, and the eigendecomposition of their stage matrices.
 */
class MultistepRkMethodTest {
    static Stream<MultistepRkFormula> formulas() {
        return Stream.of(
                        MultistepRkMethod.twoStages(),
                        MultistepRkMethod.threeStages(),
                        BdfMethods.backwardDifferentiation())
                .flatMap(method ->
                        IntStream.rangeClosed(1, method.highestOrder()).mapToObj(method::formula));
    }

    private static boolean rootsAreWithin(MultistepRkFormula formula, double radius, double x, double y) {
        return formula.region().rootsAreWithin(radius, x, y, new double[9], new double[9]);
    }

    /**
     * Returns the A(α)-stability angle in degrees: the half-angle of the widest sector about the negative real axis in
     * which the formula is stable.
     */
    private static double angle(MultistepRkFormula formula) {
        double stable = 0;
        double unstable = 90.01;
        while (unstable - stable > 0.005) {
            double middle = (stable + unstable) / 2;
            double radians = Math.toRadians(middle);
            boolean holds = IntStream.range(-600, 1200)
                    .mapToDouble(k -> Math.pow(10, k / 300.0))
                    .allMatch(r -> rootsAreWithin(formula, 1 + 1e-9, -r * Math.cos(radians), r * Math.sin(radians)));
            stable = holds ? middle : stable;
            unstable = holds ? unstable : middle;
        }
        return stable;
    }

    private static double[] angles(MultistepRkMethod method) {
        return IntStream.rangeClosed(1, method.highestOrder())
                .mapToDouble(p -> angle(method.formula(p)))
                .toArray();
    }

    /**
     * Checks the A(α)-stability angles of BDF against Hairer and Wanner, Solving Ordinary Differential Equations II,
     * section V.2.
     */
    @Test
    void bdfHasItsPublishedAngles() {
        assertThat(angles(BdfMethods.backwardDifferentiation()))
                .containsExactly(new double[] {90, 90, 86.03, 73.35, 51.84}, within(0.02));
    }

    @Test
    void theMultistageFormulasHaveTheirDocumentedAngles() {
        assertThat(angles(MultistepRkMethod.twoStages()))
                .containsExactly(new double[] {90, 90, 88.2, 83.0, 73.1, 59.7, 40.3}, within(0.1));
        assertThat(angles(MultistepRkMethod.threeStages()))
                .containsExactly(new double[] {90, 90, 88.8, 86.0, 80.0, 70.0, 55.0}, within(0.1));
    }

    @ParameterizedTest
    @MethodSource("formulas")
    void stiffComponentsAreDampedAndTheOriginIsStable(MultistepRkFormula formula) {
        assertThat(rootsAreWithin(formula, 0.1, -1e12, 0)).isTrue();
        assertThat(rootsAreWithin(formula, 1 + 1e-9, 0, 0)).isTrue();
        assertThat(rootsAreWithin(formula, 1 - 1e-9, 0, 0)).isFalse();
    }

    @ParameterizedTest
    @MethodSource("formulas")
    void realEigenvaluesRebuildTheStageMatrix(MultistepRkFormula formula) {
        StageMatrix matrix = formula.matrix();
        int count = matrix.stageCount();
        for (int i = 0; i < count; i++) {
            assertThat(matrix.eigenvalue(i)).isGreaterThan(i == 0 ? 0 : matrix.eigenvalue(i - 1));
            for (int j = 0; j < count; j++) {
                double entry = 0;
                for (int k = 0; k < count; k++) {
                    entry += matrix.transform(i, k) * matrix.eigenvalue(k) * matrix.inverseTransform(k, j);
                }
                assertThat(entry).isCloseTo(matrix.entry(i, j), within(1e-13));
            }
        }
    }

    @Test
    void complexOrDefectiveStageMatricesAreRefused() {
        double[] nodes = {1.0 / 3, 1};
        assertThatIllegalArgumentException()
                .isThrownBy(() -> StageMatrix.of(nodes, new double[][] {{5.0 / 12, -1.0 / 12}, {0.75, 0.25}}))
                .withMessageContaining("real");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> StageMatrix.of(nodes, new double[][] {{0.5, 0}, {0.5, 0.5}}))
                .withMessageContaining("distinct");
    }
}
