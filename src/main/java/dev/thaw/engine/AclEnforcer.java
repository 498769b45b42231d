package dev.thaw.engine;

import static java.util.Objects.requireNonNull;

import dev.thaw.acl.AclLog;
import dev.thaw.acl.Denial;
import dev.thaw.acl.RequiredPermissions;
import dev.thaw.acl.User;
import dev.thaw.acl.Users;
import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.events.PubSub;
import dev.thaw.command.ChannelSpec;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.Flag;
import dev.thaw.command.KeyUse;
import dev.thaw.config.NetworkDirectives;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one place where a request is held against its user's rights: for clients, transactions and scripts alike. */
public final class AclEnforcer {

    private final ServerState server;
    private final Users users;
    private final AclLog log = new AclLog();

    AclEnforcer(ServerState server, Users users) {
        this.server = server;
        this.users = users;
    }

    public Users users() {
        return users;
    }

    public AclLog log() {
        return log;
    }

    public boolean awaitsLogin(Client client) {
        return !client.isAuthenticated() && !users.defaultUser().isOpen();
    }

    /** Puts a client back as it is on connecting. */
    public void resetAuthentication(Client client) {
        client.logIn(users.defaultUser(), users.defaultUser().isOpen());
    }

    public void authenticate(Client client, Bytes name, Bytes password, String command) {
        Optional<User> user = users.authenticate(name, password);
        if (user.isEmpty()) {
            record(client, new AclLog.Refusal(Denial.Reason.AUTH, contextOf(client), Bytes.of(command), name));
            throw CommandException.withCode("WRONGPASS", "invalid username-password pair or user is disabled.");
        }
        client.logIn(user.get(), true);
    }

    /** Why a user may not run a request, if so. Unlike the other checks, this adds nothing to the ACL log. */
    public Optional<Denial> test(User user, Command command, List<Bytes> words) {
        return user.isUnrestricted() ? Optional.empty() : user.check(needOf(command, words));
    }

    /** Whether the caller may read every key, as SORT needs, whose patterns can name any. */
    public boolean mayReadAnyKey(ServerCall call) {
        User user = call.client().user();
        return user == null
                || user.readsAnyKeyWith(needOf(call.command(), call.args().words()));
    }

    /** Disconnects the clients whose users are gone, or may no longer hear what they subscribe to. */
    public void enforce() {
        for (Client client : server.clients().all()) {
            User user = client.user();
            if (user != null && (users.named(user.name()).orElse(null) != user || !mayGoOnListening(client, user))) {
                server.clients().kill(client);
            }
        }
    }

    void check(Client client, Command command, List<Bytes> words) {
        Denial denial = denialOf(client, command, words, contextOf(client));
        if (denial != null) {
            throw CommandException.withCode("NOPERM", denial.explain(requireNonNull(client.user()), false));
        }
    }

    void checkQueued(Client client, Command command, List<Bytes> words) {
        Denial denial = denialOf(client, command, words, "multi");
        if (denial != null) {
            throw CommandException.withCode(
                    "NOPERM",
                    "ACLs rules changed between the moment the transaction was accumulated and the EXEC call. This command is no longer allowed for the following reason: no permission to "
                            + switch (denial.reason()) {
                                case KEY -> "touch the specified keys";
                                case CHANNEL -> "access one of the channels used as arguments";
                                default -> "execute the command or subcommand";
                            });
        }
    }

    void checkForScript(Client caller, Command command, List<Bytes> words) {
        Denial denial = denialOf(caller, command, words, "lua");
        if (denial != null) {
            throw CommandException.of("ACL failure in script: " + denial.explain(requireNonNull(caller.user()), false));
        }
    }

    private @Nullable Denial denialOf(Client client, Command command, List<Bytes> words, String context) {
        User user = client.user();
        Denial denial = user == null ? null : test(user, command, words).orElse(null);
        if (user != null && denial != null) {
            record(client, new AclLog.Refusal(denial.reason(), context, denial.object(), Bytes.ofLatin1(user.name())));
        }
        return denial;
    }

    private void record(Client client, AclLog.Refusal refusal) {
        log.add(
                refusal,
                ClientDescription.of(server, client).strip(),
                server.keyspace().now(),
                server.settings().get(NetworkDirectives.ACLLOG_MAX_LEN));
    }

    private boolean mayGoOnListening(Client client, User user) {
        return Stream.of(PubSub.Kind.values())
                .allMatch(kind -> server.events().pubSub().topicsOf(client, kind).stream()
                        .allMatch(topic -> user.allowsChannel(topic, kind == PubSub.Kind.PATTERN)));
    }

    private static String contextOf(Client client) {
        return client.transaction().isOpen() ? "multi" : "toplevel";
    }

    private static RequiredPermissions needOf(Command command, List<Bytes> words) {

        List<RequiredPermissions.Key> keys = command.usesIn(words).stream()
                .filter(key -> key.use() != KeyUse.CHANNEL)
                .map(key -> new RequiredPermissions.Key(
                        key.name(), key.use().reads(), key.use().writes()))
                .toList();

        return new RequiredPermissions(
                command.has(Flag.NO_AUTH) ? "" : command.name(),
                command::isIn,
                words.size() > 1 ? words.get(1) : Bytes.EMPTY,
                keys,
                command.channels().channelsIn(words),
                command.channels() == ChannelSpec.PATTERNS);
    }
}
