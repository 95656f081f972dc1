package io.eigenstep.cli.console;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * Where a command writes.
 *
 * @param out not a {@link PrintStream}, which would hide a full disk
 * @param interactive whether {@code err} is a terminal
 */
public record Console(OutputStream out, PrintStream err, boolean interactive) {
    public void print(CharSequence text) throws IOException {
        out.write(text.toString().getBytes(StandardCharsets.UTF_8));
    }

    public void complain(String message) {
        err.println("eigenstep: " + printable(message));
    }

    /** Keeps a name from a file from steering the terminal. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }
}
