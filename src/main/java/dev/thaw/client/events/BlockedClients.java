package dev.thaw.client.events;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.Clients;
import dev.thaw.command.CommandException;
import dev.thaw.command.Wait;
import dev.thaw.keyspace.Database;
import dev.thaw.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;

/** Clients whose commands wait for keys. Those waiting for one key are served in the order that they came. */
public final class BlockedClients {
    /** A command that has yet to be answered. */
    public interface Suspended {
        /** Tries the command again. Returns false, having replied nothing, if it must wait on. */
        boolean retry();

        /** Replies with this error, or with none as at a timeout. */
        void giveUp(Optional<CommandException> error);
    }

    private record Waiter(Client client, Wait condition, long deadline, Suspended command) {}

    private final Clients clients;
    private final Interests<DatabaseKey> queues = new Interests<>();
    private final Map<Client, Waiter> waiters = new HashMap<>();
    private final NavigableSet<Waiter> byDeadline =
            new TreeSet<>(Comparator.comparingLong(Waiter::deadline).thenComparingLong(waiter -> waiter.client.id()));
    private final Set<DatabaseKey> ready = new LinkedHashSet<>();
    private final Queue<Runnable> interruptions = new ArrayDeque<>();
    private final Set<Client> keyless = new LinkedHashSet<>();
    private final Map<Client, Long> nextRetries = new LinkedHashMap<>();
    private boolean keylessAreDue;

    BlockedClients(Clients clients) {
        this.clients = clients;
    }

    public void add(Client client, Wait wait, long nanos, Suspended command) {
        Waiter waiter = new Waiter(client, wait, nanos + wait.timeout().toNanos(), command);
        waiters.put(client, waiter);
        wait.keys().forEach(key -> queues.add(client, new DatabaseKey(client.db(), key.compact())));
        if (wait.keys().isEmpty()) {
            keyless.add(client);
        }
        if (!wait.retryPeriod().isZero()) {
            nextRetries.put(client, nanos + wait.retryPeriod().toNanos());
        }
        if (!wait.timeout().isZero()) {
            byDeadline.add(waiter);
        }
        client.set(Client.Flag.BLOCKED, true);
    }

    /** Ends a client's wait once the running command is over. Returns false if it was not waiting. */
    public boolean interrupt(Client client, boolean withError) {
        Waiter waiter = waiters.get(client);
        if (waiter != null) {
            giveUp(
                    waiter,
                    Optional.of(CommandException.withCode("UNBLOCKED", "client unblocked via CLIENT UNBLOCK"))
                            .filter(unused -> withError));
        }
        return waiter != null;
    }

    /** Answers at once each client for whose first key there is an error. It must never run inside a request. */
    public void refuse(BiFunction<Client, Bytes, Optional<CommandException>> errorFor) {
        for (Waiter waiter : List.copyOf(waiters.values())) {
            waiter.condition.keys().stream()
                    .findFirst()
                    .flatMap(key -> errorFor.apply(waiter.client, key))
                    .ifPresent(error -> giveUp(waiter, Optional.of(error)));
        }
        while (!interruptions.isEmpty()) {
            interruptions.remove().run();
        }
    }

    private void giveUp(Waiter waiter, Optional<CommandException> error) {
        release(waiter.client);
        interruptions.add(() -> waiter.command.giveUp(error));
    }

    /** Gives those who wait for something other than a key another try. */
    public void signalKeyless() {
        keylessAreDue = !keyless.isEmpty();
    }

    /** Ends the waits whose time is up, and has those tried again that ask for it periodically. */
    public void timeOut(long nanos) {
        while (!byDeadline.isEmpty() && byDeadline.first().deadline - nanos <= 0) {
            interrupt(byDeadline.first().client, false);
        }
        for (Map.Entry<Client, Long> next : nextRetries.entrySet()) {
            if (next.getValue() - nanos <= 0) {
                Wait wait = waiterOf(next.getKey()).condition;
                wait.keys().forEach(key -> signal(next.getKey().db(), key));
                next.setValue(nanos + wait.retryPeriod().toNanos());
            }
        }
    }

    /** Answers all who can now be answered. It must follow each request, and never run inside one. */
    public void serveReady() {
        while (!interruptions.isEmpty()) {
            interruptions.remove().run();
        }
        if (keylessAreDue) {
            keylessAreDue = false;
            for (Client client : List.copyOf(keyless)) {
                if (retry(client)) {
                    release(client);
                }
            }
        }
        while (!ready.isEmpty()) {
            DatabaseKey place = ready.iterator().next();
            serveWaitersOf(place);
            ready.remove(place);
        }
    }

    public int count() {
        return waiters.size();
    }

    public int countWithTimeout() {
        return byDeadline.size();
    }

    public int keyCount() {
        return queues.topics().size();
    }

    /** How many of the keys have a client that their deletion would wake. */
    public long keyCountWakingOnDeletion() {
        return queues.topics().stream()
                .filter(place -> queues.clientsOf(place).stream()
                        .anyMatch(client -> waiterOf(client).condition.wakesOn().test(Optional.empty())))
                .count();
    }

    void signal(Database db, Bytes key) {
        if (!queues.isEmpty() && !queues.clientsOf(new DatabaseKey(db, key)).isEmpty()) {
            ready.add(new DatabaseKey(db, key));
        }
    }

    void signalAll(Database db) {
        queues.topics().stream().filter(place -> place.db() == db).forEach(ready::add);
    }

    void forget(Client client) {
        Waiter waiter = waiters.get(client);
        if (waiter != null) {
            queues.removeAll(client);
            keyless.remove(client);
            nextRetries.remove(client);
            byDeadline.remove(waiter);
            waiters.remove(client);
            client.set(Client.Flag.BLOCKED, false);
        }
    }

    /** Goes once through the queue. If the key is gone, all whom that concerns are answered. */
    private void serveWaitersOf(DatabaseKey place) {
        Optional<Value> value = place.db().lookupNoStats(place.key());
        List<Client> answered = new ArrayList<>();
        for (Client client : queues.clientsOf(place)) {
            if (waiterOf(client).condition.wakesOn().test(value) && retry(client)) {
                answered.add(client);
                boolean wasPresent = value.isPresent();
                value = place.db().lookupNoStats(place.key());
                if (wasPresent && value.isEmpty()) {
                    break;
                }
            }
        }
        answered.forEach(this::release);
    }

    /** A client that a failure has left in a queue, answered or cut off, must not run its command again. */
    private boolean retry(Client client) {
        return !client.is(Client.Flag.BLOCKED)
                || client.isClosing()
                || waiterOf(client).command.retry();
    }

    private void release(Client client) {
        clients.resume(client);
        forget(client);
    }

    private Waiter waiterOf(Client client) {
        return requireNonNull(waiters.get(client));
    }
}
