package io.eigenstep.cli.analyze;

import picocli.CommandLine.Command;

/** {@code eigenstep analyze}, which only groups its subcommands. */
@Command(
        name = "analyze",
        description = "Show the properties of a method or of a problem.",
        synopsisSubcommandLabel = "COMMAND")
public final class AnalyzeCommand {}
