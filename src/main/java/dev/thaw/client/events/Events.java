package dev.thaw.client.events;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.Clients;
import dev.thaw.config.Directives;
import dev.thaw.config.EventClasses;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.keyspace.KeyspaceObserver;
import dev.thaw.propagation.Effects;
import dev.thaw.resp.Request;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashValue;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The keyspace's observer. It passes each event to everything that has an interest in it. */
public final class Events implements KeyspaceObserver {
    private final Settings settings;
    private final PubSub pubSub;
    private final Watches watches = new Watches();
    private final BlockedClients blocked;
    private final Tracking tracking;
    private final Monitors monitors;
    private final Effects effects = new Effects();
    private @Nullable Consumer<Bytes> onKeyChange;
    private Runnable onReplacement = () -> {};

    public Events(Settings settings, Clients clients) {
        this.settings = settings;
        this.pubSub = new PubSub(clients);
        this.blocked = new BlockedClients(clients);
        this.tracking = new Tracking(settings, clients);
        this.monitors = new Monitors(clients);
    }

    public PubSub pubSub() {
        return pubSub;
    }

    public Watches watches() {
        return watches;
    }

    public BlockedClients blocked() {
        return blocked;
    }

    public Tracking tracking() {
        return tracking;
    }

    public Monitors monitors() {
        return monitors;
    }

    public Effects effects() {
        return effects;
    }

    /** Tells a cluster's moves of each key that changes, and of data that is flushed or replaced as a whole. */
    public void watchSlots(Consumer<Bytes> keyChanged, Runnable allReplaced) {
        onKeyChange = keyChanged;
        onReplacement = allReplaced;
    }

    @Override
    public void changed(Database db, Bytes key, KeyEvent event) {
        if (onKeyChange != null && event.category() != KeyEvent.MISS.category()) {
            onKeyChange.accept(key);
        }
        if (event.touches()) {
            watches.touch(db, key);
            tracking.invalidate(key);
        }
        if (event.touches() || event.counts()) {
            blocked.signal(db, key);
        }
        if (event.category() == KeyEvent.EXPIRED.category() || event.category() == KeyEvent.EVICTED.category()) {
            effects.add(db.index(), List.of(Bytes.of("DEL"), key));
        }
        if (pubSub.hasListeners() && !event.name().isEmpty() && !db.hides(key)) {
            publish(db, key, event);
        }
    }

    @Override
    public void membersExpired(Database db, Bytes key, ExpiringMembers value, List<Bytes> members) {
        effects.add(db.index(), Request.wordsOf(value instanceof HashValue ? "HDEL" : "SREM", key, members));
    }

    @Override
    public void mayHaveChanged(Database db) {
        watches.touchExisting(db);
        blocked.signalAll(db);
        onReplacement.run();
    }

    /** Ends every interest that a client has. */
    public void forget(Client client) {
        pubSub.forget(client);
        watches.forget(client);
        blocked.forget(client);
        tracking.stop(client);
        monitors.remove(client);
    }

    private void publish(Database db, Bytes key, KeyEvent event) {
        EventClasses wanted = settings.get(Directives.NOTIFY_KEYSPACE_EVENTS);
        if (wanted.has(event.category()) && wanted.has('K')) {
            pubSub.publish(Bytes.of("__keyspace@" + db.index() + "__:").concat(key), Bytes.of(event.name()));
        }
        if (wanted.has(event.category()) && wanted.has('E')) {
            pubSub.publish(Bytes.of("__keyevent@" + db.index() + "__:" + event.name()), key);
        }
    }
}
