package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.text.ModelInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A .net file cut into the entries of the five blocks that matter. It gives them no meaning yet. */
public record NetFile(
        List<Entry> parameters, List<Entry> species, List<Entry> functions, List<Entry> reactions, List<Entry> groups) {
    private static final Set<String> BLOCKS = Set.of("parameters", "species", "functions", "reactions", "groups");
    private static final int LONGEST_INDEX = 9;

    /**
     * A line of a block.
     *
     * @param index the number that the entry starts with
     * @param fields the words after it
     */
    record Entry(int line, int index, List<String> fields) {
        String field(int k, String what) {
            if (k >= fields.size()) {
                throw fault("the entry ends before its " + what);
            }
            return fields.get(k);
        }

        /** The fields from k on. A formula should hold no blanks, but people type them. */
        String rest(int k, String what) {
            field(k, what);
            return String.join(" ", fields.subList(k, fields.size()));
        }

        ModelInputException fault(String reason) {
            return new ModelInputException(line, reason);
        }
    }

    /** Finds the blocks, and skips all others and whatever stands between them. */
    public static NetFile parse(List<String> lines) {
        Map<String, List<Entry>> blocks = new HashMap<>();
        String open = "";
        int openedAt = 0;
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
                blocks.get(open).add(entry(number, words));
            }
        }
        if (BLOCKS.contains(open)) {
            throw new ModelInputException(
                    openedAt, "the " + open + " block never ends; the file may have been cut short");
        }
        return of(blocks);
    }

    private static NetFile of(Map<String, List<Entry>> blocks) {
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
        blocks.values().stream()
                .flatMap(List::stream)
                .filter(entry -> entry.index() < 0)
                .min(Comparator.comparingInt(Entry::line))
                .ifPresent(entry -> {
                    throw entry.fault("an entry must start with its index");
                });
        if (file.species.isEmpty()) {
            throw new ModelInputException(0, "there are no species");
        }
        return file;
    }

    private static List<String> words(String line) {
        int comment = line.indexOf('#');
        String text = (comment < 0 ? line : line.substring(0, comment)).strip();
        List<String> words = new ArrayList<>(Arrays.asList(text.split(" ", -1)));
        words.removeIf(String::isEmpty);
        return words;
    }

    /** Without a regular expression, which, run on every line, would keep the JIT from the solver for a second. */
    static boolean isIndex(String word) {
        for (int k = 0; k < word.length(); k++) {
            if (word.charAt(k) < '0' || word.charAt(k) > '9') {
                return false;
            }
        }
        return !word.isEmpty() && word.length() <= LONGEST_INDEX;
    }

    /** A fault is put off until the file is known to be a network: the entries of a rule file have no index. */
    private static Entry entry(int line, List<String> words) {
        boolean indexed = isIndex(words.get(0));
        return new Entry(line, indexed ? Integer.parseInt(words.get(0)) : -1, words.subList(1, words.size()));
    }
}
