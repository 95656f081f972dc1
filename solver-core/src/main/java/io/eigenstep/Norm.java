package io.eigenstep;

/** What a {@link CircleCondition} and a {@link Contractivity} are about. Later releases may add more. */
public enum Norm {
    /** max |xᵢ|. It suits transport and diffusion of a quantity that has bounds, such as a temperature. */
    MAXIMUM,

    /** Σ |xᵢ|. It suits conservation laws and Markov chains. */
    ONE,

    /** √(Σ xᵢ²). It suits systems that lose energy. */
    TWO,

    /** Not a distance: no component falls below zero. It suits reaction networks, which are rarely contractive. */
    POSITIVITY
}
