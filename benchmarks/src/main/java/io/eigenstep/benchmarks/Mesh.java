package io.eigenstep.benchmarks;

import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.problems.TestProblem;

/** Builds sparse benchmark matrices from the Jacobian of {@code brusselator-2d} at its initial state. */
final class Mesh {
    private Mesh() {}

    /**
     * Returns the matrix shift · I − gamma · J, where J is the Jacobian of {@code brusselator-2d} at its initial state.
     *
     * @param order the number of unknowns, which must be twice a square number
     */
    static SparseMatrix matrix(int order, double shift, double gamma) {
        int side = (int) Math.round(Math.sqrt(order / 2.0));
        double[] y = TestProblem.named("brusselator-2d", side).problem().initialState();
        double coupling = gamma * 0.1 * side * side;
        GrowingMatrix growing = new GrowingMatrix(SparseLayout.diagonal(order));
        growing.assign(sink -> {
            for (int u = 0; u < order; u += 2) {
                int v = u + 1;
                sink.add(u, u, shift + 4 * coupling - gamma * (2 * y[u] * y[v] - 4.4));
                sink.add(u, v, -gamma * y[u] * y[u]);
                sink.add(v, u, -gamma * (3.4 - 2 * y[u] * y[v]));
                sink.add(v, v, shift + 4 * coupling + gamma * y[u] * y[u]);
            }
            int line = 2 * side;
            for (int i = 0; i < order; i++) {
                for (int next : new int[] {i - i % line + (i + 2) % line, (i + line) % order}) {
                    sink.add(i, next, -coupling);
                    sink.add(next, i, -coupling);
                }
            }
        });
        return growing.matrix();
    }
}
