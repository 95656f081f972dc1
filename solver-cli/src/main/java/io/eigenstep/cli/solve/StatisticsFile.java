package io.eigenstep.cli.solve;

import com.fasterxml.jackson.core.JsonGenerator;
import io.eigenstep.Certificate;
import io.eigenstep.IntegrationException;
import io.eigenstep.Statistics;
import io.eigenstep.cli.option.ContractivityOptions;
import io.eigenstep.cli.output.CheckedRows;
import io.eigenstep.cli.output.Json;
import io.eigenstep.cli.output.WorkCounter;
import io.eigenstep.cli.run.Run;
import java.io.IOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the JSON output of {@code solve --stats}: status, work counters, time and warnings. If the run has a
 * {@link Certificate}, which reports how many steps were guaranteed to be contractive, that is written too.
 */
final class StatisticsFile {
    private StatisticsFile() {}

    /**
     * Writes the statistics of a run as one JSON object, and closes the writer.
     *
     * @param checked the result of {@code --check}, or null
     */
    static void write(Run run, @Nullable CheckedRows checked, Writer writer) throws IOException {
        Statistics work = run.statistics();
        IntegrationException failure = run.failure();
        Json.writeObject(writer, json -> {
            json.writeStringField("status", run.status());
            if (failure != null) {
                json.writeStringField("message", failure.getMessage());
            }
            json.writeNumberField("time", run.end().time());
            for (WorkCounter counter : WorkCounter.values()) {
                json.writeNumberField(counter.key, counter.of(work));
            }
            json.writeNumberField("stiffnessIndex", work.stiffnessIndex());
            json.writeStringField("linearSolver", work.linearSolver());
            json.writeNumberField("seconds", run.seconds());
            if (checked != null) {
                json.writeNumberField("checkedDigits", checked.leastDigits());
            }
            Json.writeStrings(json, "warnings", CheckedRows.warnings(run, checked));
            if (work.certificate().isPresent()) {
                write(work.certificate().get(), json);
            }
        });
    }

    private static void write(Certificate certificate, JsonGenerator json) throws IOException {
        json.writeObjectFieldStart("certificate");
        json.writeStringField("norm", ContractivityOptions.Norms.name(certificate.norm()));
        json.writeNumberField("rho", certificate.radius());
        json.writeStringField("rhoSource", certificate.isDeclared() ? "declared" : "sampled");
        json.writeNumberField("worstRatio", certificate.worstRatio());
        json.writeNumberField("accuracySteps", certificate.accuracySteps());
        json.writeNumberField("contractivitySteps", certificate.contractivitySteps());
        json.writeNumberField("otherSteps", certificate.otherSteps());
        json.writeNumberField("uncertifiedSteps", certificate.uncertifiedSteps());
        json.writeNumberField("backwardEulerSteps", certificate.backwardEulerSteps());
        json.writeEndObject();
    }
}
