package io.eigenstep;

/** The function f in y′ = f(t, y). */
@FunctionalInterface
public interface RightHandSide {
    /**
     * Computes f. The solver also calls it at trial points off the solution. Where f is undefined, write NaN, and the
     * step is retried; an exception ends the run.
     *
     * @param t the time, always within the span being integrated
     * @param y the state, which must be neither changed nor kept
     * @param dydt receives f(t, y); it arrives filled with zeros
     */
    void evaluate(double t, double[] y, double[] dydt);
}
