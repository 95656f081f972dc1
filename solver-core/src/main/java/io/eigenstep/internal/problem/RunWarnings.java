package io.eigenstep.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Collects the warnings of a run: reasons to doubt a result that is nevertheless returned as a success. Only the first
 * warning on each topic is kept, so that the list stays short. Only the thread that drives the run may use it.
 */
public final class RunWarnings {
    private final IntFunction<String> names;
    private final TimeFrame timeFrame;
    private final List<String> topics = new ArrayList<>();
    private final List<String> sentences = new ArrayList<>();

    /**
     * Creates an empty list of warnings.
     *
     * @param names gives the user's name of a component
     */
    public RunWarnings(IntFunction<String> names, TimeFrame timeFrame) {
        this.names = names;
        this.timeFrame = timeFrame;
    }

    /** Returns true if there is a warning on the topic already. Allocates nothing. */
    public boolean has(String topic) {
        return topics.contains(topic);
    }

    /**
     * Adds a warning, unless there is one on the topic already.
     *
     * @param topic identifies the kind of warning, and is not shown to the user
     * @param elapsed the time to which the warning refers, measured from the last restart
     * @param finding what happened, with {@code {name}} in place of the component's name; it continues the words "At t
     *     = …,", and has no full stop
     * @param advice a sentence that says what to set
     */
    public void add(String topic, double elapsed, int component, String finding, String advice) {
        if (!has(topic)) {
            topics.add(topic);
            sentences.add("At t = " + timeFrame.timeReached(elapsed) + ", "
                    + finding.replace("{name}", names.apply(component)) + ". " + advice);
        }
    }

    /** Returns a copy of the warnings, in the order in which they arose. */
    public List<String> sentences() {
        return List.copyOf(sentences);
    }
}
