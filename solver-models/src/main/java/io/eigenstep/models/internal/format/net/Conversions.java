package io.eigenstep.models.internal.format.net;

import java.util.List;

/** Evaluates the contribution to f of a network's first-order reactions of the form A ⇌ B. Immutable. */
final class Conversions {
    /** For each conversion A ⇌ B, the index of species A. */
    private final int[] reactants;

    /** For each conversion A ⇌ B, the index of species B. */
    private final int[] products;

    /** Maps the network's rate constants to the interleaved forward and reverse rate constants of the conversions. */
    private final ScatterTable constants;

    Conversions(List<Flux> fluxes, RateConstants rateConstants) {
        this.reactants = new int[fluxes.size()];
        this.products = new int[fluxes.size()];
        ScatterTable.Builder table = new ScatterTable.Builder();
        for (int k = 0; k < reactants.length; k++) {
            Flux flux = fluxes.get(k);
            reactants[k] = flux.changes.species(0);
            products[k] = flux.changes.species(1);
            for (Reaction reaction : flux.reactions) {
                table.add(2 * k + (Flux.direction(reaction) > 0 ? 0 : 1), rateConstants.indexOf(reaction), 1);
            }
        }
        this.constants = table.build();
    }

    /** Returns the coefficients for {@link #addTo}, given the values of the network's {@link RateConstants}. */
    double[] coefficients(double[] rateConstants) {
        return constants.times(rateConstants, 2 * reactants.length);
    }

    /** Adds the net rate of each conversion at the state y to the derivatives f of its two species. */
    void addTo(double[] coefficients, double[] y, double[] f) {
        for (int from = 0; from < reactants.length; from += Kinetics.ROWS_PER_CALL) {
            addRange(coefficients, y, f, from, Math.min(from + Kinetics.ROWS_PER_CALL, reactants.length));
        }
    }

    private void addRange(double[] coefficients, double[] y, double[] f, int from, int to) {
        for (int k = from; k < to; k++) {
            int reactant = reactants[k];
            int product = products[k];
            double rate = coefficients[2 * k] * y[reactant] - coefficients[2 * k + 1] * y[product];
            f[reactant] -= rate;
            f[product] += rate;
        }
    }
}
