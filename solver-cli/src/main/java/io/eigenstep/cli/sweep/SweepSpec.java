package io.eigenstep.cli.sweep;

import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.option.ParserSettings;
import io.eigenstep.models.Model;
import io.eigenstep.models.ModelException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import picocli.CommandLine;

/** A sweep as its command line, the content of its model file, and the names of the table's columns. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SweepSpec(String[] arguments, byte[] model, String[] names) implements SweepRunner.Spec {
    @Override
    public SweepRunner.Job prepare() {
        OutputStream nowhere = OutputStream.nullOutputStream();
        SweepCommand command = new SweepCommand(
                new Console(nowhere, new PrintStream(nowhere, false, StandardCharsets.UTF_8), false), null);
        ParserSettings.applyTo(new CommandLine(command)).parseArgs(arguments);
        try {
            return new SweepJob(command, Model.parse(command.problemOptions.source, model), List.of(names));
        } catch (ModelException e) {
            throw new UncheckedIOException(e);
        }
    }
}
