package dev.thaw.command.events;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.command.client.Client;
import dev.thaw.command.client.Clients;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The clients that are shown every command. */
public final class Monitors {
    private final Clients clients;
    private final Set<Client> monitors = new LinkedHashSet<>();

    Monitors(Clients clients) {
        this.clients = clients;
    }

    public void add(Client client) {
        monitors.add(client);
        client.set(Client.Mark.MONITOR, true);
    }

    public boolean isEmpty() {
        return monitors.isEmpty();
    }

    public void show(Instant time, int db, String source, List<Bytes> words) {
        String line = String.format(
                Locale.ROOT,
                "%d.%06d [%d %s] %s",
                time.getEpochSecond(),
                time.getNano() / 1000,
                db,
                source,
                words.stream().map(Words::quote).collect(Collectors.joining(" ")));
        monitors.forEach(client -> clients.push(client, reply -> reply.status(line)));
    }

    void remove(Client client) {
        monitors.remove(client);
        client.set(Client.Mark.MONITOR, false);
    }
}
