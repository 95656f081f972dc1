package io.eigenstep.internal.work;

/**
 * Devices that hold the blocks M − γJ of one run as full matrices, with their factors. Work on a block is begun and
 * later ended, so that all blocks can be under way at once. Any method may throw a {@link DeviceException}.
 */
public interface Accelerator extends AutoCloseable {
    /** Takes M, before the first factorization. A diagonal one is given as a single column. */
    void setMass(Columns mass);

    /** Takes J, for the factorizations from now on. */
    void setJacobian(Columns jacobian);

    Block block(int index);

    /** What does the work, in words for a person. */
    String description();

    /** Gives back all that it holds, even if that ends in a fault. Closing again does nothing. */
    @Override
    void close();

    /**
     * What a run needs.
     *
     * @param hasPair whether the second block is complex
     * @param hasDiagonalMass true for the identity too
     */
    record Shape(int order, int blocks, boolean hasPair, boolean hasDiagonalMass) {
        public boolean isComplex(int block) {
            return hasPair && block == 1;
        }

        /** Those of a full matrix. */
        public long entries() {
            return (long) order * order;
        }

        public long massEntries() {
            return hasDiagonalMass ? order : entries();
        }
    }

    /** A matrix to be read. */
    interface Columns {
        void copy(int column, double[] target);
    }

    /** Different blocks may be used by different threads at once. Complex vectors hold their two parts in turn. */
    interface Block {
        /** Begins to form and factor the block for a γ with these two parts. */
        void beginFactor(double real, double imaginary);

        /** Waits for that, and returns false if the block is singular. */
        boolean endFactor();

        void beginSolve(double[] side);

        /** Waits for that, and writes the solution. */
        void endSolve(double[] solution);
    }

    /** A device has failed, and the run cannot go on. */
    final class DeviceException extends RuntimeException {
        private static final long serialVersionUID = 1;

        public DeviceException(String finding) {
            super(finding);
        }
    }
}
