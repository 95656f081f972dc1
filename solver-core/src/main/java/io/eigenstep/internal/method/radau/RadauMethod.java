package io.eigenstep.internal.method.radau;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.LiConstruction;
import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.step.StepAttempt;
import java.util.List;

/**
 * The definition of {@code radau5}, the three-stage Radau IIA method of order 5. The coefficients are not tabulated,
 * but computed by {@link LiConstruction}. Radau IIA is a special case of the multistep Runge-Kutta methods of Li
 * (2000): his class 2 with three stages, one back value and a node at 1.
 */
public final class RadauMethod implements MethodDefinition {
    static final int STAGES = 3;
    private static final int ORDER = 2 * STAGES - 1;

    private final Coefficients formula = LiConstruction.of(2, STAGES, new double[] {1}, new double[] {1}, 0, 0);
    private final StageMatrix matrix =
            StageMatrix.withPair(formula.nodes(), formula.stageRows(), new double[] {1, 1, 1});

    @Override
    public int lowestOrder() {
        return ORDER;
    }

    @Override
    public int highestOrder() {
        return ORDER;
    }

    @Override
    public int stageCount() {
        return STAGES;
    }

    @Override
    public double pairAngle() {
        return matrix.pairAngle();
    }

    @Override
    public boolean takesMassMatrix() {
        return true;
    }

    @Override
    public List<Coefficients> formulas() {
        return List.of(formula);
    }

    @Override
    public AdaptiveStepper adaptive(int order, double maxStep, StepAttempt attempt) {
        RadauController controller = new RadauController(matrix, attempt);
        return new AdaptiveStepper(controller.scheme(), controller, maxStep, attempt);
    }

    @Override
    public FixedStepScheme fixedStepScheme(int order, StepAttempt attempt) {
        return new RadauScheme(matrix, attempt, true);
    }
}
