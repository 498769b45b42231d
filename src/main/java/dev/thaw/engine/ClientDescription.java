package dev.thaw.engine;

import dev.thaw.client.Client;
import dev.thaw.client.ClientLabels;
import dev.thaw.client.Transaction;
import dev.thaw.client.events.Events;
import dev.thaw.client.events.PubSub;
import dev.thaw.client.events.Tracker;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiConsumer;

/** A client as one line of CLIENT LIST. The fields for buffers that only Redis has are there, as zero. */
public final class ClientDescription {

    private ClientDescription() {}

    public static String of(ServerState server, Client client) {
        long now = server.time().nanos();
        Events events = server.events();
        Transaction transaction = client.transaction();
        long input = client.inputBytes() - transaction.weight();
        long output = client.outputBytes();
        StringJoiner line = new StringJoiner(" ", "", "\n");
        BiConsumer<String, Object> field = (name, value) -> line.add(name + "=" + value);
        field.accept("id", client.id());
        field.accept("addr", client.connection().remoteText());
        field.accept("laddr", client.connection().localText());
        field.accept("fd", -1);
        field.accept("name", client.labels().get(ClientLabels.Label.NAME).latin1());
        field.accept("age", client.age(now).toSeconds());
        field.accept("idle", client.idleTime(now).toSeconds());
        field.accept("flags", flags(client, events.tracking().of(client)));
        field.accept("db", client.db().index());
        for (PubSub.Kind kind : PubSub.Kind.values()) {
            field.accept(
                    kind.prefix() + "sub",
                    events.pubSub().topicsOf(client, kind).size());
        }
        field.accept("multi", transaction.isOpen() ? transaction.size() : -1);
        field.accept("watch", events.watches().countOf(client));
        field.accept("qbuf", input);
        line.add("qbuf-free=0 argv-mem=0");
        field.accept("multi-mem", transaction.weight());
        line.add("rbs=0 rbp=0 obl=0 oll=0");
        field.accept("omem", output);
        field.accept("tot-mem", input + transaction.weight() + output);
        field.accept("events", output > 0 ? "rw" : "r");
        field.accept("cmd", client.lastCommand().orElse("NULL"));
        field.accept("user", client.userName());
        field.accept(
                "redir", events.tracking().of(client).map(Tracker::redirect).orElse(-1L));
        field.accept("resp", client.protocol().number());
        field.accept(
                "lib-name", client.labels().get(ClientLabels.Label.LIBRARY_NAME).latin1());
        field.accept(
                "lib-ver",
                client.labels().get(ClientLabels.Label.LIBRARY_VERSION).latin1());
        return line.toString();
    }

    private static String flags(Client client, Optional<Tracker> tracker) {
        StringBuilder flags = new StringBuilder();

        for (Client.Flag mark : Client.Flag.values()) {

            flags.append(mark == Client.Flag.BLOCKED && client.transaction().isOpen() ? "x" : "");
            flags.append(client.is(mark) ? Character.toString(mark.letter()) : "");
        }
        flags.append(tracker.filter(Tracker::isRedirectBroken).isPresent() ? "R" : "");
        flags.append(tracker.filter(found -> found.has(Tracker.Option.BCAST)).isPresent() ? "B" : "");
        return flags.isEmpty() ? "N" : flags.toString();
    }
}
