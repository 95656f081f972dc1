package io.eigenstep.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A Markdown file with generated parts. The part called x lies between the comments {@code <!-- x -->} and
 * {@code <!-- /x -->}, and the rest of the file is written by hand.
 */
record Page(Path file) {
    /** Returns the text of the named part, without the white space around it. */
    String read(String name) throws IOException {
        String page = Files.readString(file);
        return page.substring(start(page, name), end(page, name)).strip();
    }

    /**
     * Replaces the named part and saves the file. Text that ends with a line break, such as a table, is set off from
     * the markers by blank lines. Other text stays within its sentence.
     */
    void write(String name, String text) throws IOException {
        String page = Files.readString(file);
        String part = text.endsWith("\n") ? "\n\n" + text + "\n" : text;
        Files.writeString(file, page.substring(0, start(page, name)) + part + page.substring(end(page, name)));
    }

    private int start(String page, String name) throws IOException {
        String marker = "<!-- " + name + " -->";
        return find(page, marker, 0) + marker.length();
    }

    private int end(String page, String name) throws IOException {
        return find(page, "<!-- /" + name + " -->", start(page, name));
    }

    private int find(String page, String marker, int from) throws IOException {
        int at = page.indexOf(marker);
        if (at < from || at != page.lastIndexOf(marker)) {
            throw new IOException(file + " lacks, repeats or misplaces the marker " + marker);
        }
        return at;
    }
}
