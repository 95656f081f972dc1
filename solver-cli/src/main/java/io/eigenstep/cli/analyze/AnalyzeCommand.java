package io.eigenstep.cli.analyze;

import picocli.CommandLine.Command;

/**
 * The {@code eigenstep analyze} command, which only groups the subcommands {@code method}, {@code problem} and
 * {@code threshold}.
 */
@Command(
        name = "analyze",
        description = "Show the properties of a method or of a problem.",
        synopsisSubcommandLabel = "COMMAND")
public final class AnalyzeCommand {}
