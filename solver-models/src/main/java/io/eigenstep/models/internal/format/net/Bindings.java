package io.eigenstep.models.internal.format.net;

import java.util.List;

/**
 * Evaluates the contribution to f of a network's binding reactions A + B ⇌ C. Immutable.
 *
 * <p>In a rule-based network, a few free species bind to thousands of others. Of A and B, the one that takes part in
 * more bindings is called the ligand, and the other the receptor. The bindings are grouped by ligand, so that the
 * ligand's amount and its derivative stay in registers.
 */
final class Bindings {
    /** For each group of bindings, the index of the species that is a reactant in all of them. */
    private final int[] ligands;

    /** The index of the first binding of each group with a common reactant, followed by the number of bindings. */
    private final int[] starts;

    /** For each binding, the index of the reactant that is not listed in {@link #ligands}. */
    private final int[] receptors;

    /** For each binding A + B ⇌ C, the index of species C. */
    private final int[] complexes;

    /** Maps the network's rate constants to the interleaved association and dissociation constants of the bindings. */
    private final ScatterTable constants;

    Bindings(int size, List<Flux> fluxes, RateConstants rateConstants) {
        int count = fluxes.size();
        int[] first = new int[count];
        int[] second = new int[count];
        int[] bound = new int[count];
        int[] uses = new int[size];
        for (int k = 0; k < count; k++) {
            Stoichiometry changes = fluxes.get(k).changes;
            int complex = complexPosition(changes);
            first[k] = changes.species((complex + 1) % 3);
            second[k] = changes.species((complex + 2) % 3);
            bound[k] = changes.species(complex);
            uses[first[k]]++;
            uses[second[k]]++;
        }
        int[] ligandOf = new int[count];
        for (int k = 0; k < count; k++) {
            ligandOf[k] = uses[first[k]] >= uses[second[k]] ? first[k] : second[k];
        }
        int[] order = IntList.sortedByKey(IntList.range(count), ligandOf, size);
        IntList groupLigands = new IntList();
        IntList groupStarts = new IntList();
        ScatterTable.Builder table = new ScatterTable.Builder();
        this.receptors = new int[count];
        this.complexes = new int[count];
        for (int at = 0; at < count; at++) {
            int k = order[at];
            if (at == 0 || ligandOf[k] != ligandOf[order[at - 1]]) {
                groupLigands.add(ligandOf[k]);
                groupStarts.add(at);
            }
            receptors[at] = ligandOf[k] == first[k] ? second[k] : first[k];
            complexes[at] = bound[k];
            for (Reaction reaction : fluxes.get(k).reactions) {
                table.add(2 * at + (reaction.factors().size() == 2 ? 0 : 1), rateConstants.indexOf(reaction), 1);
            }
        }
        groupStarts.add(count);
        this.ligands = groupLigands.toArray();
        this.starts = groupStarts.toArray();
        this.constants = table.build();
    }

    /** Returns the position of C among the three species of A + B ⇌ C: its coefficient has the opposite sign. */
    private static int complexPosition(Stoichiometry changes) {
        int first = changes.coefficient(0);
        return first == changes.coefficient(1) ? 2 : first == changes.coefficient(2) ? 1 : 0;
    }

    /** Returns the coefficients for {@link #addTo}, given the values of the network's {@link RateConstants}. */
    double[] coefficients(double[] rateConstants) {
        return constants.times(rateConstants, 2 * receptors.length);
    }

    /** Adds the net rate of each binding at the state y to the derivatives f of its three species. */
    void addTo(double[] coefficients, double[] y, double[] f) {
        for (int group = 0; group < ligands.length; group++) {
            addGroup(coefficients, y, f, group);
        }
    }

    private void addGroup(double[] coefficients, double[] y, double[] f, int group) {
        double ligand = y[ligands[group]];
        double total = 0;
        for (int k = starts[group], end = starts[group + 1]; k < end; k++) {
            int receptor = receptors[k];
            int complex = complexes[k];
            double rate = coefficients[2 * k] * ligand * y[receptor] - coefficients[2 * k + 1] * y[complex];
            f[receptor] -= rate;
            f[complex] += rate;
            total += rate;
        }
        f[ligands[group]] -= total;
    }
}
