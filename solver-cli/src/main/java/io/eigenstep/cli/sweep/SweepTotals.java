package io.eigenstep.cli.sweep;

import com.fasterxml.jackson.core.JsonGenerator;
import io.eigenstep.cli.output.WorkCounter;
import io.eigenstep.cli.run.Run;
import io.eigenstep.cli.sweep.SweepRunner.Report;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;

/**
 * The totals over the finished runs of a sweep: the numbers of runs and of failures, the warnings, and the summed work
 * counters.
 */
final class SweepTotals {
    private static final List<String> KEYS =
            Arrays.stream(WorkCounter.values()).map(counter -> counter.key).toList();

    private final long[] work = new long[KEYS.size()];
    private final SweepWarnings warnings = new SweepWarnings();
    private long runs;
    private long failedRuns;

    /** The status of the first failed run, or "success" if no run has failed. */
    private String status = Run.SUCCESS;

    /** The least checked digits of any successful run, or infinity if no run has been checked. */
    private double checkedDigits = Double.POSITIVE_INFINITY;

    /** The number of the first run that has the least checked digits, or 0 if no run has been checked. */
    private long leastCheckedRun;

    /** Returns a clause about the least checked digits that starts with a comma, or "" if no run has been checked. */
    String describeCheck() {
        return leastCheckedRun == 0
                ? ""
                : ", at least " + checkedDigits + " digits checked (run " + leastCheckedRun + ")";
    }

    long runs() {
        return runs;
    }

    long failedRuns() {
        return failedRuns;
    }

    SweepWarnings warnings() {
        return warnings;
    }

    void add(Report report) {
        runs++;
        warnings.add(report);
        if (report.checkedDigits() < checkedDigits) {
            checkedDigits = report.checkedDigits();
            leastCheckedRun = report.run();
        }
        if (!report.status().equals(Run.SUCCESS) && failedRuns++ == 0) {
            status = report.status();
        }
        for (int k = 0; k < work.length; k++) {
            work[k] += report.work()[k];
        }
    }

    void write(JsonGenerator json, boolean complete) throws IOException {
        json.writeStringField("status", complete ? status : "interrupted");
        json.writeNumberField("runs", runs);
        json.writeNumberField("failedRuns", failedRuns);
        for (int k = 0; k < work.length; k++) {
            json.writeNumberField(KEYS.get(k), work[k]);
        }
        if (leastCheckedRun > 0) {
            json.writeNumberField("checkedDigits", checkedDigits);
            json.writeNumberField("leastCheckedRun", leastCheckedRun);
        }
        warnings.write(json);
    }

    /** Stores the totals in the properties of a checkpoint file. */
    void store(Properties checkpoint) {
        checkpoint.setProperty("status", status);
        checkpoint.setProperty("runs", Long.toString(runs));
        checkpoint.setProperty("failedRuns", Long.toString(failedRuns));
        for (int k = 0; k < work.length; k++) {
            checkpoint.setProperty(KEYS.get(k), Long.toString(work[k]));
        }
        checkpoint.setProperty("checkedDigits", Double.toString(checkedDigits));
        checkpoint.setProperty("leastCheckedRun", Long.toString(leastCheckedRun));
        warnings.store(checkpoint);
    }

    /** Restores the totals from the properties of a checkpoint file. A missing work counter is read as 0. */
    static SweepTotals load(Properties checkpoint) {
        SweepTotals totals = new SweepTotals();
        totals.status = checkpoint.getProperty("status", Run.SUCCESS);
        totals.runs = Long.parseLong(checkpoint.getProperty("runs", ""));
        totals.failedRuns = Long.parseLong(checkpoint.getProperty("failedRuns", ""));
        for (int k = 0; k < totals.work.length; k++) {
            totals.work[k] = Long.parseLong(checkpoint.getProperty(KEYS.get(k), "0"));
        }
        totals.checkedDigits = Double.parseDouble(checkpoint.getProperty("checkedDigits", "Infinity"));
        totals.leastCheckedRun = Long.parseLong(checkpoint.getProperty("leastCheckedRun", "0"));
        totals.warnings.load(checkpoint);
        return totals;
    }
}
