package io.eigenstep.internal.linalg;

/** A square matrix that hides its storage format. */
public interface SquareMatrix {
    /** Writes {@code factor} times column j into the first entries of {@code target}. */
    void copyColumn(int j, double factor, double[] target);

    /** Computes A·v, and |A|·|v| as the scale against which cancellation in it is judged. */
    void multiply(double[] v, double[] product, double[] magnitude);
}
