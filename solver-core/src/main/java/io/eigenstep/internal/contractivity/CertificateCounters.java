package io.eigenstep.internal.contractivity;

import io.eigenstep.Norm;
import java.util.OptionalDouble;

/** The running entries behind a run's certificate. Only the thread that drives the run writes them. */
public final class CertificateCounters {
    /** What decided the length of a step. */
    public enum Limit {
        ACCURACY,
        CONTRACTIVITY,
        OTHER
    }

    public final Norm norm;
    public final OptionalDouble declared;
    /** The steps by the ordinal of their {@link Limit}. */
    private final long[] steps = new long[Limit.values().length];

    public double radius;
    public double worstRatio;
    public long uncertifiedSteps;
    public long firstOrderSteps;
    /** That of the last contractive step. */
    public int lastOrder;

    public CertificateCounters(Norm norm, OptionalDouble declared) {
        this.norm = norm;
        this.declared = declared;
        this.radius = declared.orElse(0);
    }

    /** Enters an accepted step. */
    @SuppressWarnings("EnumOrdinal") // A map would box the counts, and a step allocates nothing.
    public void count(Limit limit, boolean certified) {
        steps[limit.ordinal()]++;
        uncertifiedSteps += certified ? 0 : 1;
        firstOrderSteps += certified && lastOrder == 1 ? 1 : 0;
    }

    @SuppressWarnings("EnumOrdinal")
    public long steps(Limit limit) {
        return steps[limit.ordinal()];
    }
}
