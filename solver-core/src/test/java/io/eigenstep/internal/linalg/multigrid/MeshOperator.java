package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Finite-volume Jacobians on a square grid with closed boundaries, each with a different difficulty for multigrid. */
enum MeshOperator {
    UNIFORM,
    ANISOTROPIC,
    /** The conductivity jumps by a factor of 10⁴ on a chequerboard. */
    JUMPING,
    /** The cell volumes jump by a factor of 1,000, which makes the rows unsymmetric. */
    UNEVEN_CELLS,
    /** The cells are numbered at random. */
    SHUFFLED,
    /** Diffusion, and upwind advection along the rows of the grid, which are closed into rings. */
    ADVECTIVE,
    /** Two interleaved species, in different units, that turn into each other slowly. */
    TWO_SPECIES;

    private static final int SIDE = 40;

    int size() {
        return (this == TWO_SPECIES ? 2 : 1) * SIDE * SIDE;
    }

    /** Returns the coefficient of an unknown in the total mass, which the operator conserves if nothing decays. */
    double volume(int unknown) {
        return switch (this) {
            case UNEVEN_CELLS -> isDark(unknown) ? 1000 : 1;
            case TWO_SPECIES -> unknown % 2 == 0 ? 1 : 1e6;
            default -> 1;
        };
    }

    private static boolean isDark(int cell) {
        return (cell % SIDE / 13 + cell / SIDE / 13) % 2 == 1;
    }

    /** Returns the Jacobian, with exchange rates of about 1 between cells, and the given rate of decay. */
    SparseMatrix jacobian(double decay) {
        List<Integer> numbers =
                new ArrayList<>(IntStream.range(0, size()).boxed().toList());
        if (this == SHUFFLED) {
            Collections.shuffle(numbers, new Random(1));
        }
        int species = size() / (SIDE * SIDE);
        GrowingMatrix matrix = new GrowingMatrix(SparseLayout.diagonal(size()));
        matrix.assign(sink -> {
            for (int i = 0; i < size(); i++) {
                int cell = i / species;
                sink.add(numbers.get(i), numbers.get(i), -decay);
                for (int step : new int[] {1, SIDE}) {
                    if ((step == 1 ? cell % SIDE : cell / SIDE) < SIDE - 1) {
                        double conductance = conductance(cell, step) * (species == 2 ? volume(i) : 1);
                        int next = numbers.get(i + species * step);
                        flow(sink, numbers.get(i), next, this == ADVECTIVE && step == 1 ? 1.2 : conductance);
                        flow(sink, next, numbers.get(i), conductance);
                    }
                }
                if (this == ADVECTIVE && cell % SIDE == 0) {
                    flow(sink, i + SIDE - 1, i, 1.2);
                    flow(sink, i, i + SIDE - 1, 1);
                }
                if (species == 2) {
                    flow(sink, i, i ^ 1, 1e-4 * volume(i));
                }
            }
        });
        return matrix.matrix();
    }

    private double conductance(int cell, int step) {
        return switch (this) {
            case ANISOTROPIC -> step == 1 ? 1e-3 : 1;
            case JUMPING -> isDark(cell) && isDark(cell + step) ? 1 : 1e-4;
            default -> 1;
        };
    }

    private void flow(GrowingMatrix.Sink sink, int from, int to, double rate) {
        sink.add(from, from, -rate / volume(from));
        sink.add(to, from, rate / volume(to));
    }
}
