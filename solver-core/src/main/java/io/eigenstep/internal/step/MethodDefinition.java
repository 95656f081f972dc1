package io.eigenstep.internal.step;

import io.eigenstep.internal.formula.Coefficients;
import java.util.List;

/**
 * Describes an integration method independently of any run, and creates its steppers and schemes for a run. Immutable.
 */
public interface MethodDefinition {
    int lowestOrder();

    int highestOrder();

    /**
     * Returns the order used with a fixed step size when the user specifies none. The default implementation returns
     * the highest order of BDF. The caller limits the result to {@link #highestOrder}.
     *
     * @param equationOrder the order of the differential equations
     */
    default int defaultFixedOrder(int equationOrder) {
        return 5;
    }

    /** Returns the largest number of stages in one step. */
    int stageCount();

    /**
     * Returns the argument, in radians, of the complex eigenvalue of the method's Runge-Kutta coefficient matrix, or 0
     * if all eigenvalues are real.
     */
    default double pairAngle() {
        return 0;
    }

    /**
     * Returns true if the method solves higher-order equations directly, and false if it solves their first-order form.
     */
    default boolean solvesHigherOrderDirectly() {
        return false;
    }

    /**
     * Returns true if the method can solve M y′ = f, even with a singular M. The method must damp errors in infinitely
     * stiff components, as a stiffly accurate formula that uses no past values of f does.
     */
    default boolean takesMassMatrix() {
        return false;
    }

    /**
     * Returns true if the method's steps are contractive (do not move two solutions apart) wherever the
     * {@link StepAttempt#circle circle condition} ‖J + ρI‖ ≤ ρ holds for some radius ρ.
     */
    default boolean isContractive() {
        return false;
    }

    /**
     * Returns the number of additional state-sized vectors that the memory budget must reserve for this method. The
     * budget already includes a basic number of vectors for every run and for each stage, which covers the default
     * method.
     */
    default int extraVectors() {
        return 0;
    }

    /** Returns the coefficients of the method's formulas at a constant step size, in ascending order of accuracy. */
    List<Coefficients> formulas();

    /**
     * Creates a variable-step stepper for one run.
     *
     * @param order the highest order to use
     * @param maxStep the largest step size
     */
    AdaptiveStepper adaptive(int order, double maxStep, StepAttempt attempt);

    /**
     * Creates the adaptive stepper that computes the starting values for the {@link #fixedStepScheme fixed-step
     * scheme}.
     */
    default AdaptiveStepper starter(double maxStep, StepAttempt attempt) {
        return adaptive(highestOrder(), maxStep, attempt);
    }

    /** Creates the scheme that applies the formula of the given order with a fixed step size. */
    FixedStepScheme fixedStepScheme(int order, StepAttempt attempt);
}
