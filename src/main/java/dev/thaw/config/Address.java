package dev.thaw.config;

import java.util.List;
import java.util.Optional;

/** Another server. */
public record Address(String host, int port) {
    static final Syntax<Optional<Address>> SYNTAX = Syntax.words(
            "HOST PORT",
            Address::parse,
            address -> address.map(found -> found.host + " " + found.port).orElse(""));

    private static Optional<Address> parse(List<String> words) {
        if (words.isEmpty() || String.join(" ", words).equalsIgnoreCase("no one")) {
            return Optional.empty();
        }
        if (words.size() != 2 || !words.get(0).matches("[!-~]+")) {
            throw new IllegalArgumentException("argument must be a host and a port");
        }
        return Optional.of(new Address(words.get(0), (int) Syntax.parseLong(words.get(1), 0, 65_535)));
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
