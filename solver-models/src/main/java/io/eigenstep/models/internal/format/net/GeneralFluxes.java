package io.eigenstep.models.internal.format.net;

import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Evaluates the contribution to f of mass-action reactions of any stoichiometry, with at most two factors in each rate.
 * Thread-safe.
 *
 * <p>A rule-based network often lets each of many substrates S react with each of many catalysts Eⱼ. The rates are then
 * summed as S · Σⱼ kⱼEⱼ, and all substrates with the same catalysts and constants share the sum.
 */
@SuppressWarnings("ThreadLocalUsage") // The per-thread array does not refer to this instance, so cannot keep it alive.
final class GeneralFluxes {
    /** Minimum number of catalysed reactions of one substrate for which the substrate is factored out of the rates. */
    private static final int MIN_CATALYSTS = 4;

    private final int size;

    // Product k adds a coefficient times work[firstFactors[k]] * work[secondFactors[k]] to work[sums[k]], where work is
    // the workspace. Every sum is complete before a product reads it.
    private final int[] firstFactors;
    private final int[] secondFactors;
    private final int[] sums;

    /** Maps the network's rate constants to the signed coefficients of the mass-action products. */
    private final ScatterTable constants;

    /** Maps the net rates in the workspace to the derivatives of the species. */
    private final ScatterTable stoichiometry;

    /**
     * Per-thread workspace. It holds the species amounts, then the number 1, which replaces a missing factor, and then
     * the net rates and the weighted sums of catalysts.
     */
    private final ThreadLocal<double[]> workspace;

    private GeneralFluxes(Builder builder) {
        int length = builder.length;
        this.size = builder.size;
        this.firstFactors = builder.firstFactors.toArray();
        this.secondFactors = builder.secondFactors.toArray();
        this.sums = builder.sums.toArray();
        this.constants = builder.constants.build();
        this.stoichiometry = builder.stoichiometry.build();
        this.workspace = ThreadLocal.withInitial(() -> new double[length]);
    }

    /** Returns the coefficients of the products, given the values of the network's {@link RateConstants}. */
    double[] coefficients(double[] rateConstants) {
        return constants.times(rateConstants, sums.length);
    }

    /** Adds the net rates at the state y, times their stoichiometric coefficients, to the derivatives f. */
    void addTo(double[] coefficients, double[] y, double[] f) {
        if (sums.length > 0) {
            stoichiometry.addProduct(evaluate(coefficients, y), f);
        }
    }

    /**
     * Returns this thread's workspace, filled for the state y. It holds the species amounts at their own indices, and
     * the weighted sums of catalysts at the indices that the builder has passed to the Jacobian.
     */
    double[] evaluate(double[] coefficients, double[] y) {
        double[] work = workspace.get();
        System.arraycopy(y, 0, work, 0, size);
        work[size] = 1;
        Arrays.fill(work, size + 1, work.length, 0);
        for (int k = 0; k < sums.length; k++) {
            work[sums[k]] += coefficients[k] * work[firstFactors[k]] * work[secondFactors[k]];
        }
        return work;
    }

    /** Collects the fluxes of a {@link GeneralFluxes}, and adds their partial derivatives to the network's Jacobian. */
    static final class Builder {
        private final int size;
        private final RateConstants rateConstants;
        private final NetworkJacobian.Builder jacobian;
        private final IntList firstFactors = new IntList();
        private final IntList secondFactors = new IntList();
        private final IntList sums = new IntList();
        private final ScatterTable.Builder constants = new ScatterTable.Builder();
        private final ScatterTable.Builder stoichiometry = new ScatterTable.Builder();

        /** The workspace index of each weighted sum of catalysts, keyed by its sorted, packed terms. */
        private final Map<LongBuffer, Integer> catalystSums = new HashMap<>();

        /** The number of workspace entries assigned so far. */
        private int length;

        Builder(int size, RateConstants rateConstants, NetworkJacobian.Builder jacobian) {
            this.size = size;
            this.rateConstants = rateConstants;
            this.jacobian = jacobian;
            this.length = size + 1;
        }

        void add(Flux flux) {
            int net = length++;
            stoichiometry.add(flux.changes, net);
            Map<Integer, List<Reaction>> bySubstrate = new LinkedHashMap<>();
            for (Reaction reaction : flux.reactions) {
                int substrate = substrateOf(reaction);
                if (substrate < 0) {
                    addReaction(net, reaction);
                } else {
                    bySubstrate
                            .computeIfAbsent(substrate, unused -> new ArrayList<>())
                            .add(reaction);
                }
            }
            for (Map.Entry<Integer, List<Reaction>> group : bySubstrate.entrySet()) {
                if (group.getValue().size() >= MIN_CATALYSTS) {
                    addCatalysed(net, flux.changes, group.getKey(), group.getValue());
                } else {
                    for (Reaction reaction : group.getValue()) {
                        addReaction(net, reaction);
                    }
                }
            }
        }

        GeneralFluxes build() {
            return new GeneralFluxes(this);
        }

        /**
         * Returns the substrate of a catalysed reaction, or −1 if the reaction is not catalysed. In a catalysed
         * reaction the rate has two factors: a substrate, which is consumed, and a catalyst, which is not. A species
         * that reacts with itself counts as both, so that it has the same catalysts as similar substrates.
         */
        private static int substrateOf(Reaction reaction) {
            List<Integer> factors = reaction.factors();
            if (factors.size() != 2) {
                return -1;
            }
            if (factors.get(0).equals(factors.get(1))) {
                return factors.get(0);
            }
            boolean consumesFirst = reaction.changes().coefficientOf(factors.get(0)) < 0;
            boolean consumesSecond = reaction.changes().coefficientOf(factors.get(1)) < 0;
            return consumesFirst == consumesSecond ? -1 : factors.get(consumesFirst ? 0 : 1);
        }

        /** Adds the rate of a reaction to the net rate at workspace index {@code net}. */
        private void addReaction(int net, Reaction reaction) {
            List<Integer> factors = reaction.factors();
            int first = factors.isEmpty() ? size : factors.get(0);
            int second = factors.size() < 2 ? size : factors.get(1);
            addProduct(net, rateConstants.indexOf(reaction), Flux.direction(reaction), first, second);
            jacobian.addReaction(reaction);
        }

        /** Adds the rates of catalysed reactions of one substrate to the net rate at workspace index {@code net}. */
        private void addCatalysed(int net, Stoichiometry changes, int substrate, List<Reaction> reactions) {
            long[] terms = new long[reactions.size()];
            for (int k = 0; k < terms.length; k++) {
                Reaction reaction = reactions.get(k);
                int first = reaction.factors().get(0);
                int catalyst = first == substrate ? reaction.factors().get(1) : first;
                int constant = rateConstants.indexOf(reaction);
                terms[k] = ((long) catalyst << 32) + 2L * constant + (Flux.direction(reaction) > 0 ? 0 : 1);
                jacobian.addProduct(reaction.changes(), catalyst, constant, substrate);
            }
            int sum = catalystSum(terms);
            addProduct(net, RateConstants.ONE, 1, sum, substrate);
            jacobian.addProduct(changes, substrate, RateConstants.ONE, sum);
        }

        /**
         * Returns the workspace index of a weighted sum of catalysts, and adds the sum if it is new.
         *
         * @param terms for each term, the catalyst's index in the upper 32 bits; the lower bits hold twice the index of
         *     the rate constant, plus 1 if the term is subtracted
         */
        private int catalystSum(long[] terms) {
            Arrays.sort(terms);
            Integer known = catalystSums.putIfAbsent(LongBuffer.wrap(terms), length);
            if (known != null) {
                return known;
            }
            for (long term : terms) {
                addProduct(length, (int) term / 2, term % 2 == 0 ? 1 : -1, (int) (term >> 32), size);
            }
            return length++;
        }

        private void addProduct(int sum, int constant, int sign, int first, int second) {
            constants.add(sums.size(), constant, sign);
            sums.add(sum);
            firstFactors.add(first);
            secondFactors.add(second);
        }
    }
}
