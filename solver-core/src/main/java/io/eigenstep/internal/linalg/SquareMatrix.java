package io.eigenstep.internal.linalg;

/** A square matrix that hides its storage format. */
public interface SquareMatrix {
    /** Replaces column j, as far as the format has room for it. Different columns may be set concurrently. */
    void setColumn(int j, double[] values);

    /** Writes {@code factor} times column j into the first entries of {@code target}. */
    void copyColumn(int j, double factor, double[] target);

    /** Computes A·v, and |A|·|v| as the scale against which cancellation in it is judged. */
    void multiply(double[] v, double[] product, double[] magnitude);
}
