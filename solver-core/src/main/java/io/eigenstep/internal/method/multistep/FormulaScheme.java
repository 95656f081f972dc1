package io.eigenstep.internal.method.multistep;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.GridScheme;
import io.eigenstep.internal.method.Interpolant;
import io.eigenstep.internal.method.Trial;
import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.newton.Stages;

/** The steps of a {@link Family}, each with the {@link Formula} that has been selected. */
public final class FormulaScheme implements GridScheme {
    private final Family family;
    private final Trial trial;
    private final int newtonRounds;
    private final History history;
    /** f at the newest point, as the formula has it. Only a BDF-like formula keeps it. */
    private final double[] slope;

    private final double[] work;
    private boolean knowsSlope;
    private Formula formula;
    private double errorFactor;

    /** Starts with the highest order. */
    public FormulaScheme(Family family, int highestOrder, Trial trial, int newtonRounds) {
        int size = trial.run().size();
        this.family = family;
        this.trial = trial;
        this.newtonRounds = newtonRounds;
        this.history = new History(size, highestOrder);
        this.formula = family.formula(highestOrder);
        this.slope = new double[formula.alpha() == 0 ? 0 : size];
        this.work = new double[size];
        for (int order = 1; order <= highestOrder; order++) {
            trial.newton().expect(family.formula(order).matrix());
        }
    }

    History history() {
        return history;
    }

    void select(int order) {
        formula = family.formula(order);
    }

    @Override
    public void restart(double time, double[] y) {
        history.restart(time, y);
        knowsSlope = false;
    }

    void reduceToTangent(double[] tangent) {
        history.reduceToTangent(tangent);
        System.arraycopy(tangent, 0, slope, 0, slope.length);
        knowsSlope = true;
    }

    @Override
    public int startingValues() {
        return formula.order();
    }

    @Override
    public void seed(double time, double[] y) {
        // The polynomial through the points so far misses the new one by the correction.
        history.interpolate(time, work);
        Vectors.scale(-1, work, work);
        Vectors.addScaled(1, y, work);
        history.appendRaisingDegree(time, y, work);
        knowsSlope = false;
    }

    @Override
    public boolean attempt(double end) {
        StageMatrix matrix = formula.matrix();
        Stages stages = trial.stages();
        int order = formula.order();
        int last = matrix.stageCount() - 1;
        double stepSize = end - history.time();
        double quadrature = 0;
        if (slope.length > 0) {
            if (!findOldDefect(stepSize)) {
                return false;
            }
            quadrature = formula.alpha() * matrix.entry(0, 0) * history.errorShapeSlope(order);
        }
        for (int i = 0; i <= last; i++) {
            history.predict(
                    order, matrix.node(i) * stepSize, stepSize, stages.prediction(i), stages.predictedIncrement(i));
            quadrature += matrix.entry(last, i) * history.errorShapeSlope(order);
        }
        if (slope.length > 0) {
            Vectors.addScaled(formula.alpha(), work, stages.predictedIncrement(0));
        }
        if (!trial.converged(trial.newton().solve(matrix, history.time(), stepSize, newtonRounds))) {
            return false;
        }
        Vectors.add(stages.prediction(last), correction(), trial.state());
        // The formula integrates the slope of the prediction's error only approximately. On equal steps the error
        // constant covers that defect; after a deep cut, the defect is the larger.
        double defect = Math.abs(quadrature / history.errorShape(order) - 1);
        errorFactor = defect > formula.errorConstant() ? defect : formula.errorConstant();
        return trial.isFinite(trial.state());
    }

    /** Leaves hP′ − hf at the start of the step in {@code work}. */
    private boolean findOldDefect(double stepSize) {
        if (!knowsSlope) {
            Vectors.copy(history.state(), work);
            trial.run().evaluate(history.time(), work, slope);
            knowsSlope = trial.isFinite(slope);
        }
        history.predict(formula.order(), 0, stepSize, trial.stages().prediction(0), work);
        Vectors.addScaled(-stepSize, slope, work);
        return knowsSlope;
    }

    void rate() {
        trial.rate(errorFactor, correction());
    }

    @Override
    public boolean commit(double end) {
        double start = history.time();
        if (!trial.settle(start, end, correction())) {
            return false;
        }
        if (slope.length > 0) {
            // Solving the formula for f spares a call, and keeps Newton's error from being amplified by the stiffness.
            Vectors.scale(1 / (end - start), trial.stages().predictedIncrement(0), slope);
            Vectors.addScaled(1 / (formula.matrix().entry(0, 0) * (end - start)), correction(), slope);
        }
        history.append(formula.order(), end, trial.state(), correction());
        return true;
    }

    private double[] correction() {
        return trial.stages().correction(formula.matrix().stageCount() - 1);
    }

    @Override
    public double time() {
        return history.time();
    }

    @Override
    public double[] state() {
        return history.state();
    }

    /** That of the last step's interpolant. */
    public int degree() {
        return history.degree();
    }

    @Override
    public void interpolate(double time, double[] y) {
        history.interpolate(time, y);
    }

    @Override
    public Interpolant keep() {
        return history.keep();
    }
}
