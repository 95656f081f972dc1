package io.eigenstep.internal.problem;

/** One evaluation of the right-hand side f by a {@link RhsEvaluator}: its arguments, and afterwards its outcome. */
public final class Evaluation {
    /** The time, measured from the last restart. */
    public double time;

    /** The state at which f is evaluated. */
    public double[] point;

    /** The array that receives f. */
    public double[] rhs;

    int calls;
    int nonFiniteComponent;

    /** Creates an evaluation that uses the given arrays, without copying them. */
    public Evaluation(double[] point, double[] rhs) {
        this.point = point;
        this.rhs = rhs;
    }

    /** Returns the index of the first component of f that is NaN or infinite, or −1 if all are finite. */
    public int nonFiniteComponent() {
        return nonFiniteComponent;
    }

    /** Returns whether negative components of the point were set to zero; see {@link OdeSystem#evaluate}. */
    public boolean wasClamped() {
        return calls > 1;
    }
}
