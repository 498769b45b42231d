package dev.thaw.client.events;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.client.Client;
import dev.thaw.client.Clients;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The clients that are shown every command. */
public final class Monitors {
    private static final int PIECE = 4096;

    private final Clients clients;
    private final Set<Client> monitors = new LinkedHashSet<>();

    Monitors(Clients clients) {
        this.clients = clients;
    }

    public void add(Client client) {
        monitors.add(client);
        client.set(Client.Flag.MONITOR, true);
    }

    public boolean isEmpty() {
        return monitors.isEmpty();
    }

    public void show(Instant time, int db, String source, List<Bytes> words) {
        String head =
                String.format(Locale.ROOT, "%d.%06d [%d %s]", time.getEpochSecond(), time.getNano() / 1000, db, source);
        monitors.forEach(client -> clients.push(
                client,
                reply -> reply.status(
                        Stream.concat(Stream.of(head), words.stream().flatMap(Monitors::quoted)))));
    }

    /** Cuts the monitors off, so that they do not miss a command unawares. */
    public void abortAll() {
        monitors.forEach(clients::abortSoon);
    }

    void remove(Client client) {
        monitors.remove(client);
        client.set(Client.Flag.MONITOR, false);
    }

    /** A word as a space and its quoted form, in pieces, since that may be four times the size of a large word. */
    private static Stream<String> quoted(Bytes word) {
        if (word.length() <= PIECE) {
            return Stream.of(" " + Words.quote(word));
        }
        return IntStream.rangeClosed(0, (word.length() - 1) / PIECE).mapToObj(index -> {
            int end = (int) Math.min(word.length(), (index + 1L) * PIECE);
            String piece = Words.quote(word.slice(index * PIECE, end));
            return (index == 0 ? " \"" : "") + piece.substring(1, piece.length() - (end == word.length() ? 0 : 1));
        });
    }
}
