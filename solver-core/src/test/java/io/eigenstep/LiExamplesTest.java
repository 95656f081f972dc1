package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests {@link LiClasses} against the closed-form examples in section 3 of Li (2000), and against classical Runge-Kutta
 * methods. Equation numbers refer to that paper. Li measures his nodes μ from the oldest back value, so with two back
 * values they equal the nodes of a {@link Tableau} plus 1.
 */
class LiExamplesTest {
    private static final double[] ONE_STEP = {1};
    /**
     * The weights of two back values, oldest first, that select only the older one. The resulting formula is a
     * Runge-Kutta method with step size 2h.
     */
    private static final double[] DOUBLE_STEP = {1, 0};

    private static final double ROOT_6 = Math.sqrt(6);

    private static double[] alpha(double a) {
        return new double[] {a, 1 - a};
    }

    private static SimpleMatrix row(double... entries) {
        return new SimpleMatrix(new double[][] {entries});
    }

    private static SimpleMatrix rows(double[]... rows) {
        return new SimpleMatrix(rows);
    }

    private static double[] of(double... entries) {
        return entries;
    }

    private static void assertSame(double[][] actual, SimpleMatrix expected) {
        assertThat(new SimpleMatrix(actual).getDDRM().data).containsExactly(expected.getDDRM().data, within(1e-10));
    }

    /**
     * The coefficients common to Li's examples with two back values. They follow from his equations (3.27) to (3.29),
     * or (3.14) and (3.15) for two stages.
     *
     * @param mu the nodes μ, in steps from the older back value
     * @param v the matrix V, with the entry kμᵢᵏ⁻¹ in row i and column k ≥ 1
     * @param gamma the weights of the stage derivatives in the new value
     * @param c12 the matrix C₁₂, whose row i holds the weights of the back values in stage i
     */
    private record CommonCoefficients(SimpleMatrix mu, SimpleMatrix v, SimpleMatrix gamma, SimpleMatrix c12) {
        static CommonCoefficients from(double a, double... mu) {
            int s = mu.length;
            SimpleMatrix v = new SimpleMatrix(s, s);
            SimpleMatrix moments = new SimpleMatrix(s, 2);
            for (int k = 1; k <= s; k++) {
                for (int i = 0; i < s; i++) {
                    v.set(i, k - 1, k * Math.pow(mu[i], k - 1));
                }
                moments.setRow(k - 1, 0, a * Math.pow(2, k), (1 - a) * (Math.pow(2, k) - 1));
            }
            SimpleMatrix weighted = v.transpose().solve(moments);
            SimpleMatrix gamma = weighted.getColumn(0).plus(weighted.getColumn(1));
            return new CommonCoefficients(
                    new SimpleMatrix(mu), v, gamma, gamma.diag().solve(weighted));
        }

        double moment(int k) {
            return gamma.dot(mu.elementPower(k));
        }

        /**
         * Returns, for each stage, the value of tᵏ at its node minus the contribution of the two back values, which lie
         * at t = 0 and 1. If the stages are exact for tᵏ (simplifying condition C(k)), this equals the stage matrix
         * times the derivatives of tᵏ at the nodes.
         */
        SimpleMatrix image(int k) {
            return mu.elementPower(k).minus(c12.getColumn(1));
        }

        /**
         * Asserts that a tableau has the nodes and weights of this record, and the expected stage matrix.
         *
         * @param images the expected product of the stage matrix and the matrix {@code v}, whose column k holds the
         *     derivatives of tᵏ at the nodes
         */
        void check(Tableau tableau, SimpleMatrix images) {
            assertSame(new double[][] {tableau.nodes()}, mu.minus(1));
            assertSame(new double[][] {tableau.gamma()}, gamma);
            assertSame(tableau.c12(), c12);
            assertSame(tableau.c11(), images.mult(v.invert()));
        }
    }

    private static void assertConvergence(Tableau tableau, int optimal, int order) {
        assertThat(tableau.isAlgebraicallyStable()).isTrue();
        assertThat(tableau.isDiagonallyStable()).isTrue();
        assertThat(tableau.optimalBConvergenceOrder()).hasValue(optimal);
        assertThat(tableau.bConvergenceOrder()).hasValue(order);
        assertThat(tableau.stabilityAngle()).isEqualTo(90);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5, 0.9})
    void example1(double a) {
        double minC11 = (1 + 3 * a) / (2 * (1 + a));
        double c = minC11 + 0.4;
        double newest = (1 - a) / (1 + a);
        Tableau[] classes = {
            LiClasses.class1(1, alpha(a)),
            LiClasses.class2(1, alpha(a), c + newest - 1),
            LiClasses.class3(1, alpha(a), 2 - c - 1),
            LiClasses.class4(1, alpha(a), of(0.3), 2 * (1 + a) * (c - minC11))
        };
        for (int k = 0; k < classes.length; k++) {
            assertSame(classes[k].c11(), row(k == 0 ? minC11 : c));
            assertSame(classes[k].c12(), row(2 * a / (1 + a), newest));
            assertThat(classes[k].gamma()).containsExactly(of(1 + a), within(1e-14));
            assertThat(classes[k].isAlgebraicallyStable() && classes[k].isDiagonallyStable())
                    .isTrue();
            assertThat(classes[k].degree(Tableau.Condition.C) >= 1).isEqualTo(k < 2);
            assertThat(classes[k].bConvergenceOrder()).hasValue(k == 0 ? 2 : 1);
        }
        assertThat(classes[0].nodes()).containsExactly(of(2 - minC11 - 1), within(1e-14));
        assertThat(classes[0].optimalBConvergenceOrder()).hasValue(2);
        assertThat(classes[1].optimalBConvergenceOrder()).hasValue(1);
    }

    /**
     * Returns the second node of a two-stage method, by Li's equation (3.12). Nodes are measured in steps from the
     * older of two back values.
     *
     * @param a the weight of the older back value; the newer one has the weight 1 − a
     * @param u the given node
     */
    private static double secondNode(double a, double u) {
        return ((7 + a) / 3 - (3 + a) / 2 * u) / ((3 + a) / 2 - (1 + a) * u);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5, 0.9})
    void example2(double a) {
        CommonCoefficients late = CommonCoefficients.from(a, secondNode(a, 2.2), 2.2);
        Tableau second = LiClasses.class2(2, alpha(a), 1.2);
        late.check(second, late.image(1).concatColumns(late.image(2)));
        assertConvergence(second, 2, 3);

        // Li's equation (3.17), as printed, gives the transpose of the stage matrix C₁₁.
        CommonCoefficients early = CommonCoefficients.from(a, -0.1, secondNode(a, -0.1));
        SimpleMatrix powers = early.mu.concatColumns(early.mu.elementPower(2));
        SimpleMatrix printed =
                early.gamma.mult(row(2, 4)).minus(early.gamma.diag().mult(powers));
        printed = printed.mult(early.v.invert()).mult(early.gamma.diag().invert());
        Tableau third = LiClasses.class3(2, alpha(a), -1.1);
        early.check(third, printed.transpose().mult(early.v));
        assertConvergence(third, 1, 2);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5, 0.9})
    void example3(double a) {
        double epsilon = 3;
        CommonCoefficients common = CommonCoefficients.from(a, 0.4, 2.1);
        double sum = 6 + 2 * a - 2 * common.moment(2);
        double[] sigma = Arrays.stream(of(2.1, 0.4))
                .map(mu -> (2 * mu * sum - (9 + 7 * a + epsilon) / 2) / (2 * (1 + a) * mu - (3 + a)))
                .toArray();
        Tableau tableau = LiClasses.class4(2, alpha(a), of(-0.6, 1.1), epsilon);
        common.check(tableau, common.image(1).concatColumns(new SimpleMatrix(sigma)));
        assertConvergence(tableau, 1, 2);
    }

    /**
     * Returns the product C₁₁V for a three-stage method, by Li's equations (3.32) and (3.33). C₁₁ is the stage matrix,
     * and column k of V holds the derivatives of tᵏ at the nodes.
     */
    private static SimpleMatrix threeStageImages(CommonCoefficients common, double a, double coupling, double corner) {
        SimpleMatrix weights = common.gamma.diag().mult(common.v).mult(SimpleMatrix.diag(1, 1, 2));
        SimpleMatrix eta = new SimpleMatrix(of(
                14 + 2 * a - 3 * common.moment(3),
                21 + 11 * a - 3 * common.moment(4) + 7 * (1 - a) + coupling,
                49 + 15 * a + corner));
        return common.image(1)
                .concatColumns(common.image(2), weights.transpose().solve(eta));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5, 0.9})
    void example4(double a) {
        // Li's class 5 needs a positive residual b₄ in the quadrature condition of degree 4. With outer nodes 0 and 2,
        // b₄ is positive if the middle node lies below (11 + 5a) / (8 + 8a).
        double middle = (11 + 5 * a) / (8 + 8 * a) - 0.1;
        CommonCoefficients common = CommonCoefficients.from(a, 0, middle, 2);
        double b4 = 4 * common.moment(3) - 15 - a;
        for (int sign : new int[] {1, -1}) {
            double coupling = sign * Math.sqrt(5 * b4 - 0.1);
            Tableau tableau = LiClasses.class5(3, alpha(a), of(-1, middle - 1, 1), coupling, 5);
            common.check(tableau, threeStageImages(common, a, coupling, 5));
            assertConvergence(tableau, 2, 3);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5, 0.9})
    void example5(double a) {
        // The third node is from Li's equation (3.36), given the nodes 0 and 1.
        CommonCoefficients common = CommonCoefficients.from(a, 0, 1, (17.0 / 12 - a / 12) / (5.0 / 6 - a / 6));
        Tableau tableau = LiClasses.class4(3, alpha(a), of(-1, 0), 7);
        common.check(tableau, threeStageImages(common, a, 0, 7));
        assertConvergence(tableau, 2, 3);
    }

    /**
     * Checks that one back value gives the Gauss, Radau IIA and Radau IA methods. The expected matrices are from Hairer
     * and Wanner, Solving Ordinary Differential Equations II, section IV.5.
     */
    @Test
    void oneBackValueGivesTheClassicalMethods() {
        double root = Math.sqrt(3) / 6;
        assertSame(LiClasses.class1(2, ONE_STEP).c11(), rows(of(0.25, 0.25 - root), of(0.25 + root, 0.25)));
        SimpleMatrix radau = rows(
                of((88 - 7 * ROOT_6) / 360, (296 - 169 * ROOT_6) / 1800, (-2 + 3 * ROOT_6) / 225),
                of((296 + 169 * ROOT_6) / 1800, (88 + 7 * ROOT_6) / 360, (-2 - 3 * ROOT_6) / 225),
                of((16 - ROOT_6) / 36, (16 + ROOT_6) / 36, 1.0 / 9));
        assertSame(LiClasses.class2(3, ONE_STEP, 1).c11(), radau);
        assertSame(Method.radau5().tableaux().get(0).c11(), radau);
        assertSame(
                LiClasses.class3(3, ONE_STEP, 0).c11(),
                rows(
                        of(1.0 / 9, (-1 - ROOT_6) / 18, (-1 + ROOT_6) / 18),
                        of(1.0 / 9, (88 + 7 * ROOT_6) / 360, (88 - 43 * ROOT_6) / 360),
                        of(1.0 / 9, (88 + 43 * ROOT_6) / 360, (88 - 7 * ROOT_6) / 360)));
    }

    @Test
    void theSpecialCasesAreTheClassicalMethodsWithTwiceTheStep() {
        assertSame(LiClasses.class1(1, DOUBLE_STEP).c11(), row(1));
        assertSame(LiClasses.class2(1, DOUBLE_STEP, 1).c11(), row(2));
        assertSame(LiClasses.class3(1, DOUBLE_STEP, -1).c11(), row(2));
        assertSame(
                LiClasses.class2(2, DOUBLE_STEP, 1).c11(),
                rows(of(5, -1), of(9, 3)).divide(6));
        assertSame(
                LiClasses.class3(2, DOUBLE_STEP, -1).c11(),
                rows(of(3, -3), of(3, 5)).divide(6));
        assertSame(LiClasses.class4(2, DOUBLE_STEP, of(-1, 1), 16).c11(), rows(of(1, -1), of(1, 1)));
        // This is three-stage Lobatto IIIC. Li's Proposition 3.5 misprints the last parameter as 52; the correct value
        // is 4.
        assertSame(
                LiClasses.class4(3, DOUBLE_STEP, of(-1, 0), 4).c11(),
                rows(of(2, -4, 2), of(2, 5, -1), of(2, 8, 2)).divide(6));
    }

    @Test
    void aMethodOfClass1DampsAtInfinityUnlikeGauss() {
        Tableau tableau = LiClasses.class1(3, alpha(0.0254294608860966));
        assertSame(
                new double[][] {tableau.nodes()},
                row(0.388710707597604, 1.27430628101834, 1.82951690035238).minus(1));
        assertSame(new double[][] {tableau.gamma()}, row(0.0292020628426463, 0.578611565044865, 0.417615832998585));
        assertSame(
                tableau.c11(),
                rows(
                        of(0.337337979617462, -0.292009898095809, 0.108941719003734),
                        of(0.0488493196803534, 0.289675767260957, -0.0331596021107289),
                        of(0.0214005894331623, 0.624526898213954, 0.208808290132131)));
        assertThat(Arrays.stream(tableau.c12()).mapToDouble(back -> back[0]).toArray())
                .containsExactly(of(0.765559092927782, 0.0310592038122419, 0.0252188774268619), within(1e-10));
        assertThat(tableau.spectralRadiusAtInfinity()).isCloseTo(0.34, within(0.005));
        assertThat(LiClasses.class1(3, ONE_STEP).spectralRadiusAtInfinity()).isCloseTo(1, within(1e-7));
    }

    @Test
    void li3IsThePrintedMethodWithRealEigenvalues() {
        Tableau tableau = Method.li(3).tableaux().get(0);
        assertSame(new double[][] {tableau.nodes(), tableau.gamma()}, rows(of(0, 2), of(21.0 / 20, 3.0 / 20)));
        assertSame(tableau.c11(), rows(of(15, -5), of(-7, 21)).divide(14));
        assertSame(tableau.c12(), rows(of(5, 0, 9), of(-7, 0, 21)).divide(14));
        assertThat(tableau.hasRealEigenvalues()).isTrue();
        assertThat(tableau.eigenvalues().get(0).real()).isCloseTo((9 - Math.sqrt(11)) / 7, within(1e-13));
        assertThat(tableau.eigenvalues().get(1).real()).isCloseTo((9 + Math.sqrt(11)) / 7, within(1e-13));
    }
}
