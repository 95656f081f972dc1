package io.eigenstep.internal.step;

import io.eigenstep.internal.formula.Coefficients;
import java.util.List;

/** A method, before it is put to work on a run. Immutable. */
public interface MethodDefinition {
    int lowestOrder();

    int highestOrder();

    /**
     * The order at a fixed step where the user names none, for equations of the given order. By default it is the
     * highest that every family of formulas has.
     */
    default int usualFixedOrder(int equationOrder) {
        return 5;
    }

    /** The most stages of a step. */
    int stageCount();

    /** The argument of the stage matrix's complex eigenvalue, or 0 if all are real. */
    default double pairAngle() {
        return 0;
    }

    /** Whether equations of higher order are solved as they are, and not in their first-order form. */
    default boolean isDirect() {
        return false;
    }

    /**
     * Whether it solves M y′ = f, even for a singular M. That takes a last stage that is the new point, and no old f.
     */
    default boolean takesMassMatrix() {
        return false;
    }

    /** Whether its steps are contractive wherever the {@link StepAttempt#circle circle condition} holds. */
    default boolean isContractive() {
        return false;
    }

    /** The states that a run holds beyond those of BDF with as many stages. */
    default int extraVectors() {
        return 0;
    }

    /** The formulas at a constant step, by ascending order. */
    List<Coefficients> formulas();

    /** Variable steps, and orders up to the given one. */
    AdaptiveStepper adaptive(int order, double maxStep, StepAttempt attempt);

    /** What computes starting values for {@link #onGrid}. */
    default AdaptiveStepper starter(double maxStep, StepAttempt attempt) {
        return adaptive(highestOrder(), maxStep, attempt);
    }

    /** The formula of the given order, for equal steps. */
    FixedStepScheme onGrid(int order, StepAttempt attempt);
}
