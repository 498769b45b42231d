package dev.thaw.family.admin.server;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An argument as COMMAND DOCS describes it, read from a command's syntax line so that nothing is declared twice. In
 * that line a keyword is in capitals, {@code [...]} is optional, {@code <...>} groups, {@code |} parts choices, and
 * {@code ...} repeats what stands before it in its brackets.
 */
record Parameter(String name, String type, String token, List<String> flags, List<Parameter> parts) {
    private static final Pattern WORD = Pattern.compile("[\\[\\]<>|]|[^\\[\\]<>|\\s]+");
    private static final String PURE_TOKEN = "pure-token";
    private static final String OPTIONAL = "optional";
    private static final String MULTIPLE = "multiple";

    static List<Parameter> parse(String syntax) {
        return sequence(WORD.matcher(syntax)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toCollection(ArrayDeque::new)));
    }

    private static List<Parameter> sequence(Deque<String> words) {
        List<Parameter> items = new ArrayList<>();
        while (!words.isEmpty() && !Set.of("]", ">", "|", "...").contains(words.peek())) {
            String word = words.pop();
            if (word.equals("[") || word.equals("<")) {
                addGroup(items, group(words), word.equals("["));
            } else if (!isKeyword(word)) {
                items.add(value(word, ""));
            } else if (!words.isEmpty() && Character.isLowerCase(words.peek().charAt(0))) {
                items.add(value(words.pop(), word));
            } else {
                items.add(new Parameter(word.toLowerCase(Locale.ROOT), PURE_TOKEN, word, List.of(), List.of()));
            }
        }
        return items;
    }

    /** Reads up to and including the closing bracket. */
    private static Parameter group(Deque<String> words) {
        List<Parameter> choices = new ArrayList<>();
        String end;
        do {
            choices.add(combine("block", sequence(words)));
            end = words.pop();
        } while (end.equals("|"));
        if (end.equals("...")) {
            words.pop();
            return combine("oneof", choices).with(MULTIPLE);
        }
        return combine("oneof", choices);
    }

    // "a b [a b ...]" is one argument that repeats.
    private static void addGroup(List<Parameter> items, Parameter group, boolean optional) {
        int length = group.type.equals("block") ? group.parts.size() : 1;
        if (group.flags.contains(MULTIPLE) && length <= items.size()) {
            List<Parameter> tail = items.subList(items.size() - length, items.size());
            Parameter once = combine("block", tail);
            if (once.name.equals(group.name)) {
                tail.clear();
                items.add(group.token.isEmpty() ? once.with(MULTIPLE) : group.with("multiple_token"));
                return;
            }
        }
        items.add(optional ? group.with(OPTIONAL) : group);
    }

    private static Parameter combine(String type, List<Parameter> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        String name = parts.stream().map(Parameter::name).collect(Collectors.joining("-"));
        return new Parameter(name, type, "", List.of(), List.copyOf(parts));
    }

    private static Parameter value(String name, String token) {
        return new Parameter(name, name.equals("key") ? "key" : "string", token, List.of(), List.of());
    }

    private static boolean isKeyword(String word) {
        return !Character.isLowerCase(word.charAt(0));
    }

    private Parameter with(String flag) {
        return new Parameter(
                name,
                type,
                token,
                Stream.concat(flags.stream(), Stream.of(flag)).distinct().toList(),
                parts);
    }
}
