package io.eigenstep;

import io.eigenstep.internal.method.contractive.ContractiveMethod;
import io.eigenstep.internal.method.gbdf.GbdfMethod;
import io.eigenstep.internal.method.li.LiMethod;
import io.eigenstep.internal.method.mrk.MultistepRkMethod;
import io.eigenstep.internal.method.oneleg.OneLegMethod;
import io.eigenstep.internal.method.radau.RadauMethod;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.step.MethodDefinition;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An integration method. Immutable. */
public final class Method {
    private static final Method MRK = new Method(
            "mrk",
            "two-stage multistep Runge-Kutta, orders 1 to 7; its blocks fill two cores",
            MultistepRkMethod::twoStages);
    private static final Method MRK3 = new Method(
            "mrk3",
            "three-stage multistep Runge-Kutta, orders 1 to 7; more stable, three cores",
            MultistepRkMethod::threeStages);
    private static final Method BDF = new Method(
            "bdf",
            "backward differentiation, orders 1 to 5; the least work on one core",
            MultistepRkMethod::backwardDifferentiation);

    /** Li names the stages, steps, order and class of these five, but prints only the first. */
    private static final List<Method> LI = List.of(
            ofLi(3, 2, 2, 3, () -> LiClasses.class2(2, new double[] {.1, 0, .9}, 2)),
            ofLi(4, 1, 2, 4, () -> LiClasses.class1(2, new double[] {.04, 0, .03, .93})),
            ofLi(5, 2, 3, 4, () -> LiClasses.class2(3, new double[] {.03, 0, 0, .97}, 4.5)),
            ofLi(6, 1, 3, 8, () -> LiClasses.class1(3, new double[] {.003, 0, .003, 0, .024, 0, 0, .97})),
            ofLi(7, 2, 4, 7, () -> LiClasses.class2(4, new double[] {.024, 0, 0, .006, .006, 0, .964}, 7.35)));

    private static final Method RADAU5 =
            new Method("radau5", "Radau IIA, order 5; for eigenvalues on the imaginary axis", RadauMethod::new);
    private static final double USUAL_ALPHA = 2.0 / 3;
    private static final Method BDF_LIKE = bdfLike(USUAL_ALPHA);
    private static final Method GBDF =
            new Method("gbdf", "generalized BDF for equations of any order; starts non-stiff", GbdfMethod::new);
    private static final Method CONTRACTIVE = new Method(
            "contractive", "orders 1 to 4; keeps bounds, and solutions from moving apart", ContractiveMethod::new);
    private static final Method ONE_LEG = new Method(
            "one-leg", "Sand's one-leg formulas, orders 1 to 3, under step-ratio limits", OneLegMethod::sand);
    private static final Method BDF_WITH_RATIO_LIMITS = new Method(
            "bdf-ratio-limited",
            "backward differentiation, orders 1 and 2, under Sand's ratio limit",
            OneLegMethod::backwardDifferentiation);

    private final String name;
    private final String description;
    private final Supplier<MethodDefinition> construction;
    private @Nullable MethodDefinition definition;

    private Method(String name, String description, Supplier<MethodDefinition> construction) {
        this.name = name;
        this.description = description;
        this.construction = construction;
    }

    private static Method ofLi(int order, int number, int stages, int steps, Supplier<Tableau> tableau) {
        return new Method(
                "li" + order,
                "Li's class " + number + ", order " + order + ", " + stages + " stages, " + steps
                        + " steps; algebraically stable",
                () -> new LiMethod(tableau.get().formula()));
    }

    /**
     * The default: stiffly accurate two-stage multistep Runge-Kutta formulas of orders 1 to 7, in the general form of
     * S. Li, Math. Comp. 69 (2000). Their stage matrices have real eigenvalues, so a step has two independent real
     * blocks. They are A(α)-stable, but not algebraically stable.
     */
    public static Method mrk() {
        return MRK;
    }

    /** Like {@link #mrk}, with three stages and blocks. The third buys wider angles of stability, not fewer steps. */
    public static Method mrk3() {
        return MRK3;
    }

    /** The backward differentiation formulas of orders 1 to 5, with a fixed leading coefficient. */
    public static Method bdf() {
        return BDF;
    }

    /**
     * BDF under Sand's {@link BdfStepRatios limit on the step ratio}, which keeps the solutions of y′ = λ(t, y) y from
     * growing more than threefold, for any real λ ≤ 0. That takes variable coefficients, and the orders 1 and 2 only.
     * Its name is {@code bdf-ratio-limited}, but it is not among {@link #all}.
     */
    public static Method bdfWithRatioLimits() {
        return BDF_WITH_RATIO_LIMITS;
    }

    /**
     * One of the algebraically stable methods with real eigenvalues that Li names, {@code li3} to {@code li7}. With a
     * variable step, {@link #mrk} takes the steps that it cannot; see {@link Statistics#helperSteps}.
     *
     * @throws IllegalArgumentException unless the order is from 3 to 7
     */
    public static Method li(int order) {
        Arguments.require(order >= 3 && order <= 7, "Li's methods have the orders 3 to 7, not %d", order);
        return LI.get(order - 3);
    }

    /**
     * A tableau of the caller's, which runs like {@link #li}, with a block for each stage. Its name is {@code tableau}.
     *
     * @throws IllegalArgumentException unless it is consistent and zero-stable, and the eigenvalues of C₁₁ are real,
     *     positive and distinct
     */
    public static Method of(Tableau tableau) {
        try {
            MethodDefinition definition = new LiMethod(tableau.formula());
            return new Method("tableau", tableau.toString(), () -> definition);
        } catch (IllegalArgumentException fault) {
            throw new IllegalArgumentException("this tableau cannot be run, because " + fault.getMessage(), fault);
        }
    }

    /** Three-stage Radau IIA, of order 5: L-stable and algebraically stable, with one real and one complex block. */
    public static Method radau5() {
        return RADAU5;
    }

    /** {@link #bdfLike(double)} with α = 2/3. A larger one saves hardly any steps, and damps less. */
    public static Method bdfLike() {
        return BDF_LIKE;
    }

    /**
     * The BDF-like formulas of A. Iserles and A. M. Stuart, IMA J. Numer. Anal. 12 (1992), which use fₙ₊₁ + αfₙ where
     * BDF uses fₙ₊₁. A step damps the stiffest components by |α|. So α = 1 does not damp them at all, but it alone has
     * no spurious solutions of period 2. The orders go up to 5, and to 6 for α ≤ 0.
     *
     * @throws IllegalArgumentException unless −3/4 ≤ α ≤ 1; towards −1 the error constant grows without bound
     */
    public static Method bdfLike(double alpha) {
        Arguments.require(alpha >= -0.75 && alpha <= 1, "alpha must be from -0.75 to 1, not %s", alpha);
        return new Method(
                "bdf-like",
                String.format(Locale.ROOT, "BDF with a share of the old slope, alpha = %.4g", alpha),
                () -> MultistepRkMethod.bdfLike(alpha));
    }

    /**
     * The generalized BDF of M. B. Suleiman, Math. Comp. 60 (1993). It solves a {@link HigherOrderProblem} up to order
     * 5 directly, with an n × n Newton matrix. It starts with Adams formulas and no Jacobian, and raises its {@link
     * Statistics#stiffnessIndex stiffness index} as needed; on first-order equations that leads to BDF.
     */
    public static Method gbdf() {
        return GBDF;
    }

    /**
     * Sand's multistep formulas of orders 1 to 4, with every step short enough to be contractive, and an output between
     * the steps that is contractive too. Above order 1 that means hρ ≤ 2, so a very stiff run takes backward Euler
     * steps. It fails with {@link FailureReason#NOT_CONTRACTIVE} on a problem that does not meet the {@link
     * CircleCondition}. See {@link Solver.Builder#contractivity}.
     */
    public static Method contractive() {
        return CONTRACTIVE;
    }

    /**
     * {@link OneLegFormula#sand Sand's one-leg formulas} of orders 1 to 3. The step ratios are held to those that keep
     * every step contractive in his (0.2, 4)-norm on y′ = λ(t, y) y, for any real λ ≤ 0 and at any step size.
     */
    public static Method oneLeg() {
        return ONE_LEG;
    }

    /** Every method that has a name, the default first. Later releases add to the list. */
    public static List<Method> all() {
        return List.of(MRK, MRK3, BDF, li(3), li(4), li(5), li(6), li(7), RADAU5, BDF_LIKE, GBDF, CONTRACTIVE, ONE_LEG);
    }

    /**
     * The method among {@link #all} that has the given {@link #name}.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Method named(String name) {
        for (Method method : all()) {
            if (method.name.equals(name)) {
                return method;
            }
        }
        throw Arguments.refusal(
                "there is no method '%s'; choose from %s",
                name, all().stream().map(Method::name).collect(Collectors.joining(", ")));
    }

    /**
     * The name, for summaries. For the methods of {@link #all} it is that of the command line. It does not hold a
     * parameter, such as the α of {@link #bdfLike(double)}.
     */
    public String name() {
        return name;
    }

    /** One line for a person. */
    public String description() {
        return description;
    }

    /**
     * Whether it solves problems with a {@link Problem#withMassMatrix(double[][]) mass matrix}. The others refuse them.
     */
    public boolean supportsMassMatrix() {
        return definition().takesMassMatrix();
    }

    /**
     * Its formulas at a constant step, by ascending order. Those of {@link #gbdf} are the ones that it uses
     * on stiff first-order equations.
     */
    public List<Tableau> tableaux() {
        return definition().formulas().stream().map(Tableau::new).toList();
    }

    @Override
    public String toString() {
        return name;
    }

    synchronized MethodDefinition definition() {
        if (definition == null) {
            definition = construction.get();
        }
        return definition;
    }
}
