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

/**
 * The serializable description of a sweep, from which another JVM rebuilds the {@link SweepJob}.
 *
 * @param arguments the command-line arguments that follow "sweep"
 * @param model the content of the model file
 * @param names the names of the table's columns
 */
@SuppressWarnings("ArrayRecordComponent") // Instances are never compared.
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
