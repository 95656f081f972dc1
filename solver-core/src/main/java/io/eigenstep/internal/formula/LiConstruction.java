package io.eigenstep.internal.formula;

import java.util.Arrays;
import java.util.Locale;

/**
 * Constructs the algebraically stable multistep Runge-Kutta methods of Li's six classes, following section 3 of Li,
 * Math. Comp. 69 (2000).
 *
 * <p>{@link Quadrature} supplies the nodes, the stage weights γ and the weights of the back values (previous solution
 * values) in the stages. Only the Runge-Kutta matrix C₁₁ remains to be determined. Let vₖ be the vector of derivatives
 * of xᵏ at the nodes, and let Wᵢₖ = vᵢᵀ diag(γ) C₁₁ vₖ. The {@link SimplifyingConditions simplifying condition} C(k)
 * determines column k of W, and D(i) determines row i.
 *
 * <p>The remaining entries follow from the free parameters in Li's matrix Z, which must be nonnegative definite for
 * algebraic stability. By his equation (2.41), Z = W + Wᵀ − H with Hᵢₖ = Σⱼ αⱼ (1 − ζⱼⁱ)(1 − ζⱼᵏ). Here ζⱼ is the time
 * of back value j, and αⱼ is its weight in the new value.
 */
public final class LiConstruction {
    /**
     * The maximum number of stages of a tableau. With more stages, the residual of the first violated order condition
     * is too small to be distinguished from that of a satisfied condition.
     */
    public static final int MAX_STAGES = 7;

    /**
     * The maximum number of back values of a tableau. With more, the order conditions cannot be satisfied in double
     * precision.
     */
    public static final int MAX_STEPS = 32;

    /**
     * The relative tolerance for roundoff error in two checks of a method's parameters. The weights of the previous
     * solution values must sum to 1, and Li's algebraic stability matrix Z must be nonnegative definite.
     */
    private static final double SUM_TOLERANCE = 1e-12;
    /**
     * The number of nodes that the caller prescribes, for each of Li's classes 1 to 6. If a method has fewer stages
     * than that, all its nodes are prescribed.
     */
    private static final int[] FIXED_NODES = {0, 1, 1, 2, 3, 3};

    /**
     * For each of Li's classes 1 to 6, the number d such that an s-stage method satisfies the simplifying condition C(s
     * − d).
     */
    private static final int[] SHORTFALL_OF_C = {0, 0, 1, 1, 1, 2};
    /**
     * For each of Li's classes 1 to 6, the number d such that an s-stage method satisfies the simplifying condition D(s
     * − d).
     */
    private static final int[] SHORTFALL_OF_D = {0, 1, 0, 1, 2, 1};

    private final int classNumber;
    private final int stages;
    private final int degreeOfC;
    private final int degreeOfD;
    private final Quadrature rule;
    /**
     * The tableau under construction, complete except that the Runge-Kutta matrix of stage coefficients is still zero.
     */
    private final Coefficients partial;

    private LiConstruction(int classNumber, int stages, double[] alpha, double[] fixedNodes) {
        int minStages = classNumber >= 5 ? 3 : 1;
        require(
                stages >= minStages && stages <= MAX_STAGES,
                "class %d needs from %d to %d stages, not %d",
                classNumber,
                minStages,
                MAX_STAGES,
                stages);
        checkAlpha(alpha);
        int chosen = Math.min(stages, FIXED_NODES[classNumber - 1]);
        require(
                fixedNodes.length == chosen,
                "class %d takes %d nodes here, not %d",
                classNumber,
                chosen,
                fixedNodes.length);
        require(Arrays.stream(fixedNodes).allMatch(Double::isFinite), "the nodes must be finite");
        this.classNumber = classNumber;
        this.stages = stages;
        this.degreeOfC = stages - SHORTFALL_OF_C[classNumber - 1];
        this.degreeOfD = stages - SHORTFALL_OF_D[classNumber - 1];
        this.rule = new Quadrature(stages, alpha, fixedNodes);
        this.partial = withStageRows(new double[stages][stages]);
    }

    /**
     * Constructs an s-stage method of one of Li's classes from its free parameters. Two of them are entries of his s ×
     * s matrix Z, which must be nonnegative definite for algebraic stability. Both entries refer to Li's time origin,
     * the oldest back value.
     *
     * @param classNumber the class, from 1 to 6
     * @param alpha the weights of the back values (previous solution values), oldest first
     * @param fixedNodes the prescribed nodes, in steps from the newest back value
     * @param coupling the entry z(s − 1, s) of Z, for classes 5 and 6
     * @param corner the entry z(s, s) of Z, for classes 4 to 6
     * @throws IllegalArgumentException if the parameters do not define a method of the class; the message names the
     *     violated condition
     */
    public static Coefficients of(
            int classNumber, int stages, double[] alpha, double[] fixedNodes, double coupling, double corner) {
        require(Double.isFinite(coupling + corner), "the entries of Z must be finite");
        return new LiConstruction(classNumber, stages, alpha, fixedNodes).complete(coupling, corner);
    }

    private static void checkAlpha(double[] alpha) {
        require(
                alpha.length >= 1 && alpha.length <= MAX_STEPS,
                "alpha must have from 1 to %d entries, not %d",
                MAX_STEPS,
                alpha.length);
        require(
                alpha[0] > 0 && Arrays.stream(alpha).allMatch(weight -> weight >= 0),
                "the first entry of alpha must be positive and no other negative (1.4b), unlike %s",
                Arrays.toString(alpha));
        double sum = Arrays.stream(alpha).sum();
        require(Math.abs(sum - 1) <= SUM_TOLERANCE, "alpha must add up to 1 (1.4a), not to %s", sum);
    }

    private Coefficients complete(double coupling, double corner) {
        double leading = classNumber == 1 || classNumber == 4 ? 0 : signedDefect();
        require(corner >= 0, "z(s,s) must not be negative, but is %s", corner);
        require(
                classNumber < 5 || coupling * coupling <= leading * corner * (1 + SUM_TOLERANCE),
                "Z must be nonnegative definite: z(s-1,s)^2 = %s exceeds z(s-1,s-1) z(s,s) = %s",
                coupling * coupling,
                leading * corner);
        // The arguments coupling and corner are entries of Li's algebraic stability matrix Z, for monomials with their
        // origin at the oldest back value. This class puts the origin at the newest back value. With s stages, the move
        // changes xˢ by a multiple of xˢ⁻¹, so in classes 5 and 6 the two entries must be transformed.
        double mix = classNumber < 5 ? 0 : stages * (partial.stepCount() - 1.0);
        double[][] images = new double[stages + 1][];
        for (int k = 1; k <= stages; k++) {
            images[k] = k <= degreeOfC
                    ? imageByC(k)
                    : imageByW(k, coupling - mix * leading, corner - mix * (2 * coupling - mix * leading));
        }
        double[][] transposedDerivatives = Matrices.of(stages, stages, (k, i) -> monomialDerivative(k + 1, i));
        double[][] byStage = Matrices.of(stages, stages, (i, k) -> images[k + 1][i]);
        return checked(withStageRows(Arrays.stream(byStage)
                .map(row -> Matrices.solve(transposedDerivatives, row))
                .toArray(double[][]::new)));
    }

    /**
     * Returns the first nonzero diagonal entry of Li's algebraic stability matrix Z. Up to sign, it is the residual of
     * the {@link SimplifyingConditions simplifying condition} B (the quadrature condition) at the lowest degree that
     * fails. The residual is negated unless the method's class satisfies the simplifying condition C to a higher degree
     * than D.
     *
     * @throws IllegalArgumentException if the entry is not positive
     */
    private double signedDefect() {
        int index = classNumber < 5 ? 2 * stages : 2 * stages - 2;
        SimplifyingConditions.Residual b = new SimplifyingConditions(partial).b(index);
        int sign = degreeOfC > degreeOfD ? 1 : -1;
        require(
                !b.vanishes() && sign * b.value() > 0,
                "class %d needs b(%d) %s 0, but these nodes give %s",
                classNumber,
                index,
                sign > 0 ? ">" : "<",
                b.vanishes() ? 0 : b.value());
        return sign * b.value();
    }

    /**
     * Returns the product of the Runge-Kutta matrix with the vector of derivatives of xᵏ at the nodes, as prescribed by
     * the simplifying condition C(k).
     */
    private double[] imageByC(int k) {
        double[] image = new double[stages];
        Arrays.setAll(
                image,
                i -> Math.pow(rule.nodes[i], k)
                        - Coefficients.sum(
                                partial.stepCount(), j -> rule.backRows[i][j] * Math.pow(partial.backNode(j), k)));
        return image;
    }

    /**
     * Returns the product C₁₁vₖ for a degree k that the simplifying condition C does not cover. C₁₁ is the Runge-Kutta
     * matrix, and vₖ holds the derivatives of xᵏ at the nodes. The product is solved from the values Wᵢₖ = vᵢᵀ diag(γ)
     * C₁₁ vₖ, where γ holds the stage weights. These values follow from the simplifying condition D and the free
     * parameters {@code coupling} and {@code corner}.
     */
    private double[] imageByW(int k, double coupling, double corner) {
        double[] column = new double[stages];
        for (int i = 1; i <= stages; i++) {
            if (i <= degreeOfD) {
                column[i - 1] = entryByD(i, k);
            } else if (i == k) {
                column[i - 1] = (corner + entryOfH(i, k)) / 2;
            } else {
                double mirrored = i <= degreeOfC ? weighted(k, imageByC(i)) : entryByD(k, i);
                column[i - 1] = coupling + entryOfH(i, k) - mirrored;
            }
        }
        double[] image = Matrices.solve(Matrices.of(stages, stages, (i, m) -> monomialDerivative(i + 1, m)), column);
        Arrays.setAll(image, m -> image[m] / rule.gamma[m]);
        return image;
    }

    /**
     * Returns vᵢᵀ diag(γ) C₁₁ vₖ as prescribed by the simplifying condition D(i). Here γ holds the stage weights, C₁₁
     * is the Runge-Kutta matrix, and vₖ holds the derivatives of xᵏ at the nodes.
     */
    private double entryByD(int i, int k) {
        return weighted(
                k, Arrays.stream(rule.nodes).map(c -> 1 - Math.pow(c, i)).toArray());
    }

    private double entryOfH(int i, int k) {
        return Coefficients.sum(
                partial.stepCount(),
                j -> rule.alpha[j] * (1 - Math.pow(partial.backNode(j), i)) * (1 - Math.pow(partial.backNode(j), k)));
    }

    /** Returns Σₘ γₘ k cₘᵏ⁻¹ x[m], a sum over the stages m with quadrature weights γₘ and nodes cₘ. */
    private double weighted(int k, double[] x) {
        return Coefficients.sum(stages, m -> monomialDerivative(k, m) * rule.gamma[m] * x[m]);
    }

    private double monomialDerivative(int k, int stage) {
        return k * Math.pow(rule.nodes[stage], k - 1);
    }

    private Coefficients withStageRows(double[][] rows) {
        return new Coefficients(rule.alpha, rule.nodes, rule.gamma, rows, rule.backRows);
    }

    private Coefficients checked(Coefficients formula) {
        SimplifyingConditions conditions = new SimplifyingConditions(formula);
        require(
                conditions.isPreconsistent()
                        && conditions.degreeOfB() >= Math.max(stages, 2 * stages - FIXED_NODES[classNumber - 1])
                        && conditions.degreeOfC() >= degreeOfC
                        && conditions.degreeOfD() >= degreeOfD
                        && conditions.degreeOfE() >= stages,
                "rounding spoils the conditions B, C, D and E; choose fewer stages, or nodes nearer to the steps");
        require(
                classNumber != 4 || (conditions.degreeOfC() < stages && conditions.degreeOfD() < stages),
                "class 4 needs both C(%d) and D(%d) to fail, but this method is of class 1, 2 or 3",
                stages,
                stages);
        return formula;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would put Error Prone on every user's module path.
    static void require(boolean condition, String format, Object... values) {
        if (!condition) {
            throw new IllegalArgumentException(String.format(Locale.ROOT, format, values));
        }
    }
}
