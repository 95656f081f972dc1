package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.text.ModelInputException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code @} options that say which problem is meant. The others steer XPPAUT's own numerics and plots. */
public final class RunOptions {
    /** A name may run on, so {@code dt} must not be taken for the start of {@code dtmin} or {@code dtmax}. */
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

    /** Judges the options once all are read, because the last value of each counts. */
    void check() {
        refuse("meth", "d", "@ meth=discrete (a map)");
        refuse("meth", "v", "@ meth=volterra (an integral equation)");
        refuse("poimap", "[smp]", "@ poimap (output on a section)");
        refuse("dll_lib", "", "@ dll_lib (outside code)");
        refuse("dt", "-", "a negative dt (a backward run)");
        refuse("total", "-", "a negative total");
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

    private void refuse(String name, String start, String construct) {
        Setting setting = settings.get(name);
        if (setting != null
                && Pattern.compile(start)
                        .matcher(SymbolTable.key(setting.value))
                        .lookingAt()) {
            throw setting.line.unsupported(construct);
        }
    }
}
