package io.eigenstep.internal.newton;

/** The parts of the simplified iteration. Each returns false if it fails. */
interface NewtonIteration {
    /** Takes a new Jacobian at the stages as they stand, and factors the blocks. */
    boolean renew();

    /** Adds one update to the corrections. */
    boolean advance();
}
