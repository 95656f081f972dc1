package io.eigenstep.internal.work;

/**
 * The interface to the GPU devices of one run, which store, factorize and solve the dense linear systems of the Newton
 * iteration. The iteration matrix decouples into independent blocks M − γJ, where γ is the step size times a constant
 * of the method.
 *
 * <p>Each operation on a block is split into a begin call and an end call, so that all blocks can be processed
 * concurrently. Any method may throw a {@link DeviceException}.
 */
public interface Accelerator extends AutoCloseable {
    /**
     * Uploads the mass matrix M. Must be called before the first factorization. A diagonal M is passed as a single
     * column that holds the diagonal.
     */
    void setMass(Columns mass);

    /** Uploads the Jacobian J to be used in all following factorizations. */
    void setJacobian(Columns jacobian);

    Block block(int index);

    /** Returns a human-readable description of the solver and its devices. */
    String description();

    /**
     * Releases all device resources, even if a device reports an error during the release. Closing again has no effect.
     */
    @Override
    void close();

    /**
     * The dimensions of the decoupled linear systems (blocks) of a run, for which the devices must allocate memory.
     *
     * @param order the number of rows and columns of each block
     * @param blocks the number of blocks
     * @param hasPair whether the second block is complex, standing for a conjugate pair of eigenvalues of the stage
     *     matrix
     * @param hasDiagonalMass whether M is diagonal, which includes the identity
     */
    record Shape(int order, int blocks, boolean hasPair, boolean hasDiagonalMass) {
        public boolean isComplex(int block) {
            return hasPair && block == 1;
        }

        /** Returns the number of entries in the dense matrix of one linear system. */
        public long entries() {
            return (long) order * order;
        }

        /** Returns the number of stored entries of M, which is only the diagonal if M is diagonal. */
        public long massEntries() {
            return hasDiagonalMass ? order : entries();
        }
    }

    /** Read access to a matrix, one column at a time. */
    interface Columns {
        void copy(int column, double[] target);
    }

    /**
     * One of the Newton iteration's decoupled linear systems on a device, with asynchronous factorization and solve.
     * Its matrix is M − γJ, where γ is the step size times a real or complex constant of the method. Different threads
     * may use different blocks concurrently. The vectors of a complex block hold real and imaginary parts interleaved.
     */
    interface Block {
        /**
         * Starts forming and factorizing M − γJ. The arguments are the real and imaginary parts of the scaled step size
         * γ.
         */
        void beginFactor(double real, double imaginary);

        /**
         * Waits for the factorization started by {@link #beginFactor}. Returns true on success, and false if the block
         * is singular.
         */
        boolean endFactor();

        /** Starts solving the factorized system for the given right-hand side. */
        void beginSolve(double[] rightHandSide);

        /** Waits for the solve started by {@link #beginSolve}, and writes its result into {@code solution}. */
        void endSolve(double[] solution);
    }

    /** Thrown when a device has failed, so that the run cannot continue. */
    final class DeviceException extends RuntimeException {
        private static final long serialVersionUID = 1;

        public DeviceException(String message) {
            super(message);
        }
    }
}
