package io.eigenstep;

/**
 * A right-hand side function f that can compute any range of its components separately. A parallel {@link Backend} then
 * divides every evaluation among all its threads, whereas a plain {@link RightHandSide} occupies at most one thread for
 * each stage of the method. Pass an instance wherever a {@code RightHandSide} is expected.
 *
 * <p>The function must be thread-safe: different ranges of one result array are filled concurrently. The value of a
 * component must not depend on the range in which it is computed.
 */
@FunctionalInterface
public interface RangedRightHandSide extends RightHandSide {
    /**
     * Computes the components from ≤ i &lt; to of f(t, y). A range can begin and end at any index, for example between
     * two species of one mesh cell. Where f is undefined, write NaN into the result.
     *
     * @param t the time, which is always within the integration interval
     * @param y the whole state; do not modify it or keep a reference to it
     * @param dydt receives the components at their own indices; the range is filled with zeros on entry, and entries
     *     outside it must be neither read nor written
     * @param from the index of the first component
     * @param to the index after the last component
     */
    void evaluate(double t, double[] y, double[] dydt, int from, int to);

    /** Computes all components of f(t, y), as a single range. */
    @Override
    default void evaluate(double t, double[] y, double[] dydt) {
        evaluate(t, y, dydt, 0, y.length);
    }
}
