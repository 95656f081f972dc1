package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.text.ModelInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A BioNetGen .net file split into the entries (lines) of the five blocks that define the model. The entries are only
 * split into words here; {@link NetworkReader} interprets them.
 */
public record NetFile(
        List<Entry> parameters, List<Entry> species, List<Entry> functions, List<Entry> reactions, List<Entry> groups) {
    private static final Set<String> BLOCKS = Set.of("parameters", "species", "functions", "reactions", "groups");
    /** Maximum number of digits in the index of an entry, so that the index fits in an int. */
    private static final int MAX_INDEX_DIGITS = 9;

    /**
     * One line of a block in a .net file.
     *
     * @param line the line number in the file, counted from 1
     * @param index the number at the start of the line, or −1 if there is none
     * @param fields the space-separated words after the index
     */
    record Entry(int line, int index, List<String> fields) {
        /**
         * Returns word k of this line, counted from 0 after the leading index. If the word is missing, throws an input
         * error in which {@code what} describes the expected word.
         */
        String field(int k, String what) {
            if (k >= fields.size()) {
                throw error("the entry ends before its " + what);
            }
            return fields.get(k);
        }

        /**
         * Returns the words of this line from word k onwards, joined by spaces. A formula should be a single word, but
         * hand-written files put spaces in formulas.
         */
        String rest(int k, String what) {
            String first = field(k, what);
            return k == fields.size() - 1 ? first : String.join(" ", fields.subList(k, fields.size()));
        }

        ModelInputException error(String reason) {
            return new ModelInputException(line, reason);
        }
    }

    /**
     * Splits the lines of a .net file into the entries of its parameters, species, functions, reactions and groups
     * blocks. Other blocks and text between blocks are skipped.
     */
    public static NetFile parse(List<String> lines) {
        Map<String, List<Entry>> blocks = new HashMap<>();
        String open = "";
        int openedAt = 0;
        int firstWithoutIndex = 0;
        for (int number = 1; number <= lines.size(); number++) {
            List<String> words = words(lines.get(number - 1));
            if (words.isEmpty()) {
                continue;
            }
            boolean begins = words.get(0).equals("begin");
            if (begins || words.get(0).equals("end")) {
                String name = String.join(" ", words.subList(1, words.size()));
                if (BLOCKS.contains(open) && (begins || !name.equals(open))) {
                    throw new ModelInputException(
                            number, "expected 'end " + open + "' for the block begun on line " + openedAt);
                }
                if (BLOCKS.contains(name) && begins && blocks.put(name, new ArrayList<>()) != null) {
                    throw new ModelInputException(number, "there is a second " + name + " block");
                }
                if (BLOCKS.contains(name) && !begins && !name.equals(open)) {
                    throw new ModelInputException(number, "'end " + name + "' has no 'begin " + name + "'");
                }
                open = begins ? name : "";
                openedAt = number;
            } else if (blocks.containsKey(open)) {
                Entry entry = new Entry(number, parseIndex(words.remove(0)), words);
                blocks.get(open).add(entry);
                if (entry.index() < 0 && firstWithoutIndex == 0) {
                    firstWithoutIndex = number;
                }
            }
        }
        if (BLOCKS.contains(open)) {
            throw new ModelInputException(
                    openedAt, "the " + open + " block never ends; the file may have been cut short");
        }
        return of(blocks, firstWithoutIndex);
    }

    /**
     * Checks that the blocks form a network, and returns it. A missing index is reported only once the file is known to
     * be a network. A BioNetGen rule file (.bngl), which has no indices, thus gets a more helpful message.
     *
     * @param firstWithoutIndex the line of the first entry that does not start with its index, or 0 if there is none
     */
    private static NetFile of(Map<String, List<Entry>> blocks, int firstWithoutIndex) {
        if (!blocks.containsKey("reactions")) {
            throw new ModelInputException(
                    0, "there is no reactions block. If this is a .bngl rule file, run generate_network on it first");
        }
        NetFile file = new NetFile(
                blocks.getOrDefault("parameters", List.of()),
                blocks.getOrDefault("species", List.of()),
                blocks.getOrDefault("functions", List.of()),
                blocks.getOrDefault("reactions", List.of()),
                blocks.getOrDefault("groups", List.of()));
        if (firstWithoutIndex > 0) {
            throw new ModelInputException(firstWithoutIndex, "an entry must start with its index");
        }
        if (file.species.isEmpty()) {
            throw new ModelInputException(0, "there are no species");
        }
        return file;
    }

    private static List<String> words(String line) {
        int comment = line.indexOf('#');
        String text = (comment < 0 ? line : line.substring(0, comment)).strip();
        List<String> words = new ArrayList<>(4);
        int start = 0;
        while (start < text.length()) {
            int space = text.indexOf(' ', start);
            int end = space < 0 ? text.length() : space;
            if (end > start) {
                words.add(text.substring(start, end));
            }
            start = end + 1;
        }
        return words;
    }

    /**
     * Returns the value of a word of one to nine decimal digits, or −1 for any other word. A regular expression is
     * avoided because, run on every line, it would occupy the JIT compiler and delay the compilation of the solver by
     * about a second.
     */
    static int parseIndex(String word) {
        int length = word.length();
        if (length == 0 || length > MAX_INDEX_DIGITS) {
            return -1;
        }
        int value = 0;
        for (int k = 0; k < length; k++) {
            int digit = word.charAt(k) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            value = 10 * value + digit;
        }
        return value;
    }
}
