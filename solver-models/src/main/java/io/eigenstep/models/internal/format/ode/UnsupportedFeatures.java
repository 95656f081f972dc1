package io.eigenstep.models.internal.format.ode;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Recognizes the XPPAUT features that are not supported, such as delays, noise and integral equations, and provides
 * their descriptions for error messages.
 */
final class UnsupportedFeatures {
    private static final Pattern INTEGRAL = Pattern.compile("(?i)\\bint *+(\\[[^]\\[]*+] *+)?\\{");

    private static final Map<String, String> FUNCTIONS = Map.of(
            "delay", "delay (a delay equation)",
            "del_shft", "del_shft (a delay equation)",
            "ran", "ran (noise)",
            "normal", "normal (noise)",
            "poisson", "poisson (noise)",
            "hom_bcs", "hom_bcs (a boundary condition)");

    /**
     * The unsupported XPPAUT keywords, each as the first letters that identify it, paired with a description for the
     * error message. Longer prefixes come first, because the first match is used.
     */
    private static final List<Map.Entry<String, String>> KEYWORDS = List.of(
            Map.entry("ve", "vector"),
            Map.entry("ta", "table (tabulated data)"),
            Map.entry("sp", "special (a network function)"),
            Map.entry("ex", "export (outside code)"),
            Map.entry("op", "option (a file of options)"),
            Map.entry("v", "volt (an integral equation)"),
            Map.entry("w", "wiener (noise)"),
            Map.entry("m", "markov (noise)"));

    private static final Set<String> EVENT_TARGETS = Set.of("out_put", "arret", "no_interp");

    private UnsupportedFeatures() {}

    /** Returns true if the line contains an XPPAUT integral before any # comment. */
    static boolean isIntegral(String text) {
        Matcher integral = INTEGRAL.matcher(text);
        return text.indexOf('{') >= 0 && integral.find() && text.lastIndexOf('#', integral.start()) < 0;
    }

    static Optional<String> ofFunction(String name) {
        return Optional.ofNullable(FUNCTIONS.get(name));
    }

    static Optional<String> ofKeyword(String word) {
        return KEYWORDS.stream()
                .filter(keyword -> word.startsWith(keyword.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    /** Returns true if the name is one of XPPAUT's special assignment targets in events, none of which is supported. */
    static boolean isEventTarget(String name) {
        return EVENT_TARGETS.contains(name);
    }
}
