package io.eigenstep;

/**
 * The norm of a contractivity guarantee, as used by {@link Contractivity} and {@link CircleCondition}; it is not the
 * norm of the error test. Local errors are always measured in a weighted root-mean-square norm. Later releases may add
 * constants.
 */
public enum Norm {
    /**
     * The maximum norm, max |xᵢ|. It suits the transport and diffusion of a bounded quantity, such as a temperature.
     */
    MAXIMUM,

    /** The 1-norm, Σ |xᵢ|. It suits conservation laws and Markov chains. */
    ONE,

    /** The Euclidean norm, √(Σ xᵢ²). It suits systems that dissipate energy. */
    TWO,

    /**
     * Positivity preservation in place of a norm: the guarantee is that no component becomes negative. It suits
     * reaction networks, which are rarely contractive in any of the norms.
     */
    POSITIVITY
}
