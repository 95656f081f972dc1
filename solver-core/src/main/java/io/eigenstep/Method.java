package io.eigenstep;

import io.eigenstep.internal.method.contractive.ContractiveMethod;
import io.eigenstep.internal.method.gbdf.GbdfMethod;
import io.eigenstep.internal.method.li.LiMethod;
import io.eigenstep.internal.method.mrk.BdfMethods;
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

/**
 * An integration method, to pass to {@link Solver.Builder#method}. Instances are immutable, and come from the static
 * factory methods; the default is {@link #mrk}.
 *
 * <p>A <em>block</em> is one of the independent n × n linear systems into which a method's Newton iteration decouples.
 * A parallel {@link Backend} factorizes and solves the blocks concurrently.
 */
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
            BdfMethods::backwardDifferentiation);

    /**
     * Li's algebraically stable multistep Runge-Kutta methods of orders 3 to 7, named li3 to li7. Li's paper gives the
     * number of stages and steps, the order and the {@link LiClasses class} of all five, but the coefficients of only
     * the first.
     */
    private static final List<Method> LI = List.of(
            ofLi(3, 2, 2, 3, () -> LiClasses.class2(2, new double[] {.1, 0, .9}, 2)),
            ofLi(4, 1, 2, 4, () -> LiClasses.class1(2, new double[] {.04, 0, .03, .93})),
            ofLi(5, 2, 3, 4, () -> LiClasses.class2(3, new double[] {.03, 0, 0, .97}, 4.5)),
            ofLi(6, 1, 3, 8, () -> LiClasses.class1(3, new double[] {.003, 0, .003, 0, .024, 0, 0, .97})),
            ofLi(7, 2, 4, 7, () -> LiClasses.class2(4, new double[] {.024, 0, 0, .006, .006, 0, .964}, 7.35)));

    private static final Method RADAU5 =
            new Method("radau5", "Radau IIA, order 5; for eigenvalues on the imaginary axis", RadauMethod::new);
    private static final double DEFAULT_ALPHA = 2.0 / 3;
    private static final Method BDF_LIKE = bdfLike(DEFAULT_ALPHA);
    private static final Method GBDF = new Method(
            "gbdf",
            "generalized BDF for equations of any order; starts non-stiff",
            () -> new GbdfMethod(Integer.MAX_VALUE));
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
    /** The method's implementation, or null until first use, when its coefficients are computed. */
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
     * Returns the default method: stiffly accurate two-stage multistep Runge-Kutta formulas of orders 1 to 7. They have
     * the general form of S. Li, Math. Comp. 69 (2000). Their stage matrices have real eigenvalues, so the Newton
     * iteration decouples into two independent real linear systems. The formulas are A(α)-stable, but not algebraically
     * stable.
     */
    public static Method mrk() {
        return MRK;
    }

    /**
     * Returns the three-stage variant of the multistep Runge-Kutta method {@link #mrk}, with orders 1 to 7 and three
     * independent linear systems. The third stage mainly widens the angles of A(α)-stability, and saves only a few
     * steps.
     */
    public static Method mrk3() {
        return MRK3;
    }

    /** Returns the backward differentiation formulas (BDF) of orders 1 to 5, in fixed-leading-coefficient form. */
    public static Method bdf() {
        return BDF;
    }

    /**
     * Returns variable-coefficient BDF of orders 1 and 2, with Sand's {@link BdfStepRatios limit on the ratio} of
     * consecutive step sizes. The limit keeps the numerical solutions of y′ = λ(t, y) y from growing by more than a
     * factor of 3, for any real λ ≤ 0. This guarantee is the reason for the variable coefficients and the low orders.
     * The method's name is {@code bdf-ratio-limited}, but it is not listed in {@link #all}.
     */
    public static Method bdfWithRatioLimits() {
        return BDF_WITH_RATIO_LIMITS;
    }

    /**
     * Returns one of Li's algebraically stable multistep Runge-Kutta methods whose stage matrix has real eigenvalues,
     * {@code li3} to {@code li7}. With variable step sizes, {@link #mrk} takes the steps that Li's formula cannot, such
     * as the first and last ones; {@link Statistics#helperSteps} counts them.
     *
     * @param order the order of the method, from 3 to 7
     * @throws IllegalArgumentException if the order is out of range
     */
    public static Method li(int order) {
        Arguments.require(order >= 3 && order <= 7, "Li's methods have the orders 3 to 7, not %d", order);
        return LI.get(order - 3);
    }

    /**
     * Returns a method, named {@code tableau}, that integrates with a user-defined multistep Runge-Kutta tableau. It
     * runs in the same way as the {@link #li} methods, with one independent linear system per stage.
     *
     * @param tableau the coefficients of the method
     * @throws IllegalArgumentException if the tableau is not consistent or not zero-stable, or the eigenvalues of its
     *     stage matrix C₁₁ are not real, positive and distinct
     */
    public static Method of(Tableau tableau) {
        try {
            MethodDefinition definition = new LiMethod(tableau.formula());
            return new Method("tableau", tableau.toString(), () -> definition);
        } catch (IllegalArgumentException fault) {
            throw new IllegalArgumentException("this tableau cannot be run, because " + fault.getMessage(), fault);
        }
    }

    /**
     * Returns the three-stage Radau IIA method of order 5, which is L-stable and algebraically stable. Its Newton
     * iteration decouples into one real and one complex linear system.
     */
    public static Method radau5() {
        return RADAU5;
    }

    /**
     * Returns the {@link #bdfLike(double) BDF-like formulas} of Iserles and Stuart, which use fₙ₊₁ + αfₙ where BDF uses
     * fₙ₊₁, with the default weight α = 2/3. A larger α saves hardly any steps, and damps stiff components less.
     */
    public static Method bdfLike() {
        return BDF_LIKE;
    }

    /**
     * Returns the BDF-like formulas that use fₙ₊₁ + αfₙ where BDF uses fₙ₊₁. They are from A. Iserles and A. M. Stuart,
     * IMA J. Numer. Anal. 12 (1992). The highest order is 5, or 6 for α ≤ 0.
     *
     * <p>Each step multiplies the magnitude of very stiff components by |α|. Thus α = 1 does not damp them at all, but
     * it is the only value that gives no spurious solutions of period 2.
     *
     * @param alpha the weight α of the previous derivative, from −3/4 to 1; the error constant grows without bound as α
     *     approaches −1
     * @throws IllegalArgumentException if α is out of range
     */
    public static Method bdfLike(double alpha) {
        Arguments.require(alpha >= -0.75 && alpha <= 1, "alpha must be from -0.75 to 1, not %s", alpha);
        return new Method(
                "bdf-like",
                String.format(Locale.ROOT, "BDF with a share of the old slope, alpha = %.4g", alpha),
                () -> BdfMethods.bdfLike(alpha));
    }

    /**
     * Returns the generalized BDF method, which solves a {@link HigherOrderProblem} without reducing it to first order.
     * For n equations, whose order may be at most 5, the iteration matrix is n × n. The formulas are from M. B.
     * Suleiman, Math. Comp. 60 (1993).
     *
     * <p>The method starts with Adams formulas, which need no Jacobian. When it detects stiffness, it switches to
     * formulas that interpolate a lower derivative of y; see {@link Statistics#stiffnessIndex}. For first-order
     * equations, that is a switch from Adams to BDF.
     */
    public static Method gbdf() {
        return GBDF;
    }

    /**
     * Returns the {@link #gbdf() generalized BDF method} with error control on y and its lower derivatives only. This
     * saves steps if only y matters and its derivatives have large, fast transients. The other derivatives are still
     * computed, but may be much less accurate than their tolerances.
     *
     * <p>The restriction begins when the method detects stiffness; until then, the error test covers the whole state.
     * It has no effect on first-order equations or at a fixed step size.
     *
     * @param highestControlled the highest derivative whose local error is tested: 0 for y alone, 1 for y and y′, and
     *     so on. For equations of order d, any value from d − 1 upwards gives the same results as {@link #gbdf()}.
     * @throws IllegalArgumentException if {@code highestControlled} is negative
     */
    public static Method gbdf(int highestControlled) {
        Arguments.require(
                highestControlled >= 0,
                "the highest controlled derivative must be 0 or more, not %d",
                highestControlled);
        return new Method(
                "gbdf",
                "generalized BDF with error control up to derivative " + highestControlled,
                () -> new GbdfMethod(highestControlled));
    }

    /**
     * Returns a method that guarantees contractivity, which means that numerical solutions do not move apart. It uses
     * Sand's multistep formulas of orders 1 to 4, keeps every step small enough to be contractive, and has contractive
     * dense output. {@link Solver.Builder#contractivity} selects the norm.
     *
     * <p>Above order 1 the step size must satisfy hρ ≤ 2 or a stricter bound, where ρ is the radius of the
     * {@link CircleCondition}. A very stiff problem is therefore integrated with backward Euler. If the problem does
     * not satisfy the circle condition, the run fails by default with {@link FailureReason#NOT_CONTRACTIVE}.
     */
    public static Method contractive() {
        return CONTRACTIVE;
    }

    /**
     * Returns a method based on {@link OneLegFormula#sand Sand's one-leg formulas} of orders 1 to 3. The ratios of
     * consecutive step sizes are limited so that every step is contractive on y′ = λ(t, y) y, for any real λ ≤ 0 and
     * any step size. The norm is Sand's {@link OneLegFormula#companionNorm companion matrix norm} with shift 0.2 and
     * dimension 4.
     */
    public static Method oneLeg() {
        return ONE_LEG;
    }

    /**
     * Returns an unmodifiable list of the methods that {@link #named} can look up, with the default method first. Later
     * releases may add to the list.
     */
    public static List<Method> all() {
        return List.of(MRK, MRK3, BDF, li(3), li(4), li(5), li(6), li(7), RADAU5, BDF_LIKE, GBDF, CONTRACTIVE, ONE_LEG);
    }

    /**
     * Looks up one of the methods in {@link #all} by name.
     *
     * @param name the {@link #name} of the method, such as {@code "bdf"} or {@code "radau5"}
     * @throws IllegalArgumentException if no such method has this name
     */
    public static Method named(String name) {
        for (Method method : all()) {
            if (method.name.equals(name)) {
                return method;
            }
        }
        throw Arguments.illegalArgument(
                "there is no method '%s'; choose from %s",
                name, all().stream().map(Method::name).collect(Collectors.joining(", ")));
    }

    /**
     * Returns the short name of this method, as shown in summaries. For the methods in {@link #all}, the command line
     * uses the same name. The name does not include parameters, such as the argument of {@link #bdfLike(double)}.
     */
    public String name() {
        return name;
    }

    /** Returns a human-readable, one-line description of this method. */
    public String description() {
        return description;
    }

    /**
     * Returns true if this method can solve problems with a {@link Problem#withMassMatrix(double[][]) mass matrix}. If
     * it cannot, a solver that uses it rejects such problems with an {@link IllegalArgumentException}.
     */
    public boolean supportsMassMatrix() {
        return definition().takesMassMatrix();
    }

    /**
     * Returns the constant-step formulas of this method as tableaux, in increasing order of accuracy. For
     * {@link #gbdf}, these are the formulas used on stiff first-order equations.
     */
    public List<Tableau> tableaux() {
        return definition().formulas().stream().map(Tableau::new).toList();
    }

    @Override
    public String toString() {
        return name;
    }

    /** Returns the internal implementation of this method, which is constructed on the first call. */
    synchronized MethodDefinition definition() {
        if (definition == null) {
            definition = construction.get();
        }
        return definition;
    }
}
