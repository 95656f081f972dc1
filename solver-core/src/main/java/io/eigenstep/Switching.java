package io.eigenstep;

/**
 * Declares the switches of a right-hand side: the places where f jumps, or has a kink, when a function g(t, y) of the
 * state crosses a threshold. Add it to a problem with {@link Problem#withSwitching}.
 *
 * <p>The equations are written in terms of step functions whose values the solver supplies. The solver holds each value
 * during a step, so that f is smooth, locates the crossing on the dense output, and restarts there. Where f points
 * towards the threshold from both sides, the solver follows the sliding motion along it. For v′ = sin t − sign(v) / 2:
 *
 * <pre>{@code
 * Switching friction = new Switching() {
 *     public int count() { return 1; }
 *     public void conditions(double t, double[] y, double[] g) { g[0] = y[0]; }
 *     public Problem equations(Steps steps) {
 *         return Problem.of((t, y, f) -> f[0] = Math.sin(t) - (steps.value(0, y[0]) - 0.5), new double[1]);
 *     }
 * };
 * }</pre>
 *
 * <p>Switches are not events: they are not reported, and do not change the state. Runs with a fixed step size ignore
 * them. An implementation must be thread-safe if the problem is solved by several threads at once.
 */
public interface Switching {
    /** The way in which f depends on the condition g of a switch. */
    enum Kind {
        /** f may jump where g changes sign. The step function is 0 for g &lt; 0, ½ for g = 0, and 1 for g &gt; 0. */
        JUMP,

        /**
         * f is continuous where g changes sign, as with min, max and abs. The step function is that of {@link #JUMP}.
         * The method restarts only if a step has passed over a pulse that lies between two crossings.
         */
        KINK,

        /** f may jump where g crosses an integer. The step function is floor(g). */
        STAIRCASE
    }

    /** The step functions of the switches in one run. They do not change while f or its Jacobian is being evaluated. */
    interface Steps {
        /**
         * Returns the value that f must use for the step function of switch k, given the switch's condition g. During a
         * sliding motion the result is fractional, and f should then blend its two branches linearly.
         */
        double value(int k, double g);

        /** Returns the derivative of {@link #value} with respect to g, which is zero unless switch k is sliding. */
        double slope(int k);

        /**
         * Returns true if the value of switch k is {@code value(k, 0) + slope(k) * g} for all g, and false if it is the
         * true step function of g.
         */
        boolean isHeld(int k);

        /** Registers an action that runs after each change of the step functions, for equations that cache them. */
        void onChange(Runnable action);
    }

    /** Returns the number of switches. */
    int count();

    /**
     * Computes the condition of every switch, with the true step functions for any switches within a condition.
     *
     * @param y the state; do not modify it or keep a reference to it
     * @param g receives the condition of switch k at index k, or NaN where the condition is undefined
     */
    void conditions(double t, double[] y, double[] g);

    /**
     * Creates the equations for one run. With the true step functions, they must equal those of the problem. Where they
     * are not finite, as a branch may be beyond its threshold, the solver uses the problem's own f.
     *
     * @return a problem of the same size, of which only f, the Jacobian and the sparsity pattern are used
     */
    Problem equations(Steps steps);

    /** Returns the kind of switch k, by default {@link Kind#JUMP}. */
    default Kind kind(int k) {
        return Kind.JUMP;
    }

    /** Returns the words that identify switch k in a message, such as "the switch on line 7". */
    default String name(int k) {
        return "switch " + k;
    }

    /**
     * Returns false if no component of f depends on both of the given switches, so that they cannot form a pulse
     * together. This only saves work; the default is true.
     */
    default boolean mayCombine(int j, int k) {
        return true;
    }

    /**
     * Returns true, the default, unless the Jacobian of the {@link #equations} omits the terms with
     * {@link Steps#slope}. If false, a run that reaches a sliding motion fails with
     * {@link FailureReason#CHATTERING}.
     */
    default boolean allowsSliding() {
        return true;
    }
}
