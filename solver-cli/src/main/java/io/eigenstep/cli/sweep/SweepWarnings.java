package io.eigenstep.cli.sweep;

import com.fasterxml.jackson.core.JsonGenerator;
import io.eigenstep.cli.output.Json;
import io.eigenstep.cli.sweep.SweepRunner.Report;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.StringJoiner;

/**
 * Records which runs of a sweep have warnings, in one bit per run, and keeps the text of the warnings of the first few
 * such runs.
 */
final class SweepWarnings {
    /** The number of warned runs whose warnings are printed and kept in full. */
    static final int MAX_QUOTED_RUNS = 10;

    /** The number of ranges of consecutive warned runs that the closing message of a sweep lists. */
    private static final int MAX_LISTED_RANGES = 20;

    /** Bit k is set if the run with the number k has a warning. */
    private final BitSet warned = new BitSet();

    private final List<String> quoted = new ArrayList<>();
    private int count;

    /** Returns the number of runs that have a warning. */
    int count() {
        return count;
    }

    void add(Report report) {
        if (!report.warnings().isEmpty()) {
            warned.set(Math.toIntExact(report.run()));
            if (++count <= MAX_QUOTED_RUNS) {
                report.warnings().forEach(warning -> quoted.add("Run " + report.run() + ": " + warning));
            }
        }
    }

    /** Returns a line of limited length that gives the count and the numbers of the warned runs. */
    String describe() {
        StringJoiner ranges = new StringJoiner(", ");
        int first = warned.nextSetBit(0);
        for (int listed = 0; first >= 0 && listed < MAX_LISTED_RANGES; listed++) {
            int last = warned.nextClearBit(first) - 1;
            ranges.add(first == last ? Integer.toString(first) : first + "-" + last);
            first = warned.nextSetBit(last + 1);
        }
        return String.format(
                Locale.ROOT,
                "%,d %s warnings: %s%s",
                count,
                count == 1 ? "run has" : "runs have",
                ranges,
                first >= 0 ? ", ...; --stats lists them all" : "");
    }

    void write(JsonGenerator json) throws IOException {
        json.writeNumberField("warnedRuns", count);
        json.writeArrayFieldStart("warnedRunNumbers");
        for (int run = warned.nextSetBit(0); run >= 0; run = warned.nextSetBit(run + 1)) {
            json.writeNumber(run);
        }
        json.writeEndArray();
        Json.writeStrings(json, "warnings", quoted);
    }

    /** Stores the warned runs and the quoted warnings in the properties of a checkpoint file. */
    void store(Properties checkpoint) {
        checkpoint.setProperty("warnedRunBits", Base64.getEncoder().encodeToString(warned.toByteArray()));
        for (int k = 0; k < quoted.size(); k++) {
            checkpoint.setProperty("warning." + k, quoted.get(k));
        }
    }

    /**
     * Restores the warned runs and the quoted warnings from the properties of a checkpoint file, which may have none.
     *
     * @throws IllegalArgumentException if the stored set of runs is damaged
     */
    void load(Properties checkpoint) {
        warned.or(BitSet.valueOf(Base64.getDecoder().decode(checkpoint.getProperty("warnedRunBits", ""))));
        count = warned.cardinality();
        for (int k = 0; checkpoint.containsKey("warning." + k); k++) {
            quoted.add(checkpoint.getProperty("warning." + k));
        }
    }
}
