package io.eigenstep.models.internal.format.net;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The mass-action reactions whose stoichiometric coefficients are equal up to sign, such as a reaction and its reverse.
 * Their net rate is formed before it is added to any species. Near a fast equilibrium, the roundoff error in a
 * conservation law is then proportional to the small net rate, and not to the large opposing rates.
 */
final class Flux {
    /** The change of each species per unit of net rate. The first coefficient is negative. */
    final Stoichiometry changes;

    final List<Reaction> reactions = new ArrayList<>(2);

    private Flux(Stoichiometry changes) {
        this.changes = changes;
    }

    /** Groups reactions by their stoichiometry up to sign. Reactions that change no species are left out. */
    static List<Flux> group(List<Reaction> reactions) {
        Map<Stoichiometry, Flux> byChanges = new HashMap<>(2 * reactions.size());
        List<Flux> fluxes = new ArrayList<>();
        for (Reaction reaction : reactions) {
            if (reaction.changes().size() > 0) {
                add(reaction, byChanges, fluxes);
            }
        }
        return fluxes;
    }

    private static void add(Reaction reaction, Map<Stoichiometry, Flux> byChanges, List<Flux> fluxes) {
        Stoichiometry changes = direction(reaction) > 0
                ? reaction.changes()
                : reaction.changes().reversed();
        Flux flux = byChanges.get(changes);
        if (flux == null) {
            flux = new Flux(changes);
            byChanges.put(changes, flux);
            fluxes.add(flux);
        }
        flux.reactions.add(reaction);
    }

    /** Returns the sign, 1 or −1, with which the rate of a reaction enters the net rate of its {@link Flux}. */
    static int direction(Reaction reaction) {
        return reaction.changes().coefficient(0) < 0 ? 1 : -1;
    }

    /**
     * Returns true if this flux has the form A ⇌ B or A + B ⇌ C, with distinct species and no catalyst. The rate of
     * each of its reactions is then a constant times the amounts of the species that the reaction consumes.
     */
    boolean isConversionOrBinding() {
        int count = changes.size();
        int consumed = 0;
        for (int k = 0; k < count; k++) {
            if (Math.abs(changes.coefficient(k)) != 1) {
                return false;
            }
            consumed += changes.coefficient(k) < 0 ? 1 : 0;
        }
        if (count > 3 || consumed == count) {
            return false;
        }
        for (int r = 0; r < reactions.size(); r++) {
            Reaction reaction = reactions.get(r);
            if (!hasConsumedFactors(reaction, direction(reaction) > 0 ? consumed : count - consumed)) {
                return false;
            }
        }
        return true;
    }

    /** Returns true if the reaction's rate has {@code count} factors, which are distinct species that it consumes. */
    private static boolean hasConsumedFactors(Reaction reaction, int count) {
        List<Integer> factors = reaction.factors();
        if (factors.size() != count) {
            return false;
        }
        int first = factors.get(0);
        int last = factors.get(count - 1);
        return (count == 1 || first != last)
                && reaction.changes().coefficientOf(first) < 0
                && reaction.changes().coefficientOf(last) < 0;
    }
}
