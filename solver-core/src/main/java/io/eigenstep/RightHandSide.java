package io.eigenstep;

/** The right-hand side function f of y′ = f(t, y), or of M y′ = f(t, y). */
@FunctionalInterface
public interface RightHandSide {
    /**
     * Computes f(t, y). The solver also calls this method at trial points that are not on the solution. Where f is
     * undefined, write NaN into the result, and the solver retries the step; an exception ends the run.
     *
     * @param t the time, which is always within the integration interval
     * @param y the state; do not modify it or keep a reference to it
     * @param dydt receives f(t, y), and is filled with zeros on entry
     */
    void evaluate(double t, double[] y, double[] dydt);
}
