package io.eigenstep.cli.option;

import picocli.CommandLine;

/** The settings of picocli's parser. A Spark executor parses a sweep's arguments again, and must read them alike. */
public final class ParserSettings {
    private ParserSettings() {}

    /** An argument that starts with {@code @} is taken literally, and a repeated option keeps its last value. */
    public static CommandLine applyTo(CommandLine line) {
        return line.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    }
}
