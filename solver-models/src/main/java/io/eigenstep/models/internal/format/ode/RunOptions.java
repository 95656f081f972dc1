package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.text.ModelInputException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The {@code @} options of an .ode file that affect the problem: the time span, the output times, and options that
 * select unsupported problem types. The remaining options control XPPAUT's own numerical methods and plots, and are
 * ignored.
 */
public final class RunOptions {
    /**
     * Matches the start of the name of each XPPAUT {@code @} option that this reader uses or checks. All other options
     * are ignored. The alternative for {@code dt} excludes {@code dtmin} and {@code dtmax}, which start with the same
     * letters.
     */
    private static final Pattern KNOWN = Pattern.compile("t0|total|trans|dt(?!m)|nout|njmp|meth|poimap|dll_lib");

    private record Setting(Line line, String value) {}

    private final Map<String, Setting> settings = new HashMap<>();

    RunOptions() {}

    void read(Line line, String list) {
        for (NameValueList.Item item : NameValueList.split(list)) {
            Matcher name = KNOWN.matcher(SymbolTable.key(item.name()));
            if (name.lookingAt()) {
                settings.put(name.group().replace("njmp", "nout"), new Setting(line, item.value()));
            }
        }
    }

    /**
     * Validates the options, and throws an input error for an unsupported one. Call this method after the whole file is
     * read, because only the last value of each option applies.
     */
    void check() {
        rejectIfMatches("meth", "d", "@ meth=discrete (a map)");
        rejectIfMatches("meth", "v", "@ meth=volterra (an integral equation)");
        rejectIfMatches("poimap", "[smp]", "@ poimap (output on a section)");
        rejectIfMatches("dll_lib", "", "@ dll_lib (outside code)");
        rejectIfMatches("dt", "-", "a negative dt (a backward run)");
        rejectIfMatches("total", "-", "a negative total");
        if (!Double.isFinite(end() + outputInterval() + firstOutput())) {
            throw new ModelInputException(0, "the times in the @ options are too large");
        }
    }

    public double start() {
        return number("t0", 0);
    }

    public double end() {
        return start() + number("total", 20);
    }

    public double outputInterval() {
        return number("dt", 0.05) * Math.max(1, Math.floor(number("nout", 1)));
    }

    public double firstOutput() {
        return Math.max(start(), number("trans", start()));
    }

    private double number(String name, double byDefault) {
        Setting setting = settings.get(name);
        return setting == null ? byDefault : NameValueList.number(setting.line, name, setting.value);
    }

    /**
     * Throws an input error that names the unsupported construct if the option is set and its value begins with a match
     * of the given regular expression.
     */
    private void rejectIfMatches(String name, String start, String construct) {
        Setting setting = settings.get(name);
        if (setting != null
                && Pattern.compile(start)
                        .matcher(SymbolTable.key(setting.value))
                        .lookingAt()) {
            throw setting.line.unsupported(construct);
        }
    }
}
