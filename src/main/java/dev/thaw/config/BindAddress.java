package dev.thaw.config;

import java.util.List;
import java.util.stream.Collectors;

/** An address to listen on. One written with a leading minus is skipped where the machine lacks it. */
public record BindAddress(String text) {
    static final Syntax<List<BindAddress>> LIST = Syntax.words(
            "ADDR ...",
            BindAddress::parse,
            addresses -> addresses.stream().map(BindAddress::text).collect(Collectors.joining(" ")));

    public boolean isOptional() {
        return text.startsWith("-");
    }

    public String host() {
        String host = isOptional() ? text.substring(1) : text;
        return switch (host) {
            case "*" -> "0.0.0.0";
            case "::*" -> "::";
            default -> host;
        };
    }

    private static List<BindAddress> parse(List<String> words) {
        if (words.isEmpty()) {
            throw new IllegalArgumentException("argument must name at least one address");
        }
        return words.stream().map(BindAddress::new).toList();
    }
}
