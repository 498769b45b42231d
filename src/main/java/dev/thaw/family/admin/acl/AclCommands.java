package dev.thaw.family.admin.acl;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.ALLOW_BUSY;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.NO_AUTH;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;
import static java.util.Objects.requireNonNull;

import dev.thaw.acl.AclLog;
import dev.thaw.acl.AclSelector;
import dev.thaw.acl.RuleException;
import dev.thaw.acl.User;
import dev.thaw.acl.Users;
import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Category;
import dev.thaw.command.Command;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.Redaction;
import dev.thaw.config.ConfigLine;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.SettingsException;
import dev.thaw.engine.ServerCall;
import dev.thaw.family.admin.connection.ClientCommands;
import dev.thaw.resp.ReplyWriter;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** AUTH and ACL. */
public final class AclCommands {
    public static final Family FAMILY = Family.of(
            Group.CONNECTION,
            command("AUTH", "[username] password")
                    .flags(NOSCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY)
                    .redacts(Redaction.ALL_ARGUMENTS)
                    .summary("Logs in.")
                    .handler(onServer(AclCommands::auth)));

    public static final Family ACL = Family.of(
            Group.SERVER,
            command("ACL")
                    .summary("Describes and changes users.")
                    .subcommands(
                            open("WHOAMI", "", 2)
                                    .summary("Gives the connection's user.")
                                    .handler(onServer(call ->
                                            call.reply().bulk(call.client().userName()))),
                            open("CAT", "[category]", -2)
                                    .summary("Lists the categories, or the commands in one.")
                                    .handler(onServer(AclCommands::categories)),
                            open("GENPASS", "[bits]", -2)
                                    .summary("Makes a random password.")
                                    .handler(onServer(AclCommands::generatePassword)),
                            admin("USERS", "", 2)
                                    .summary("Lists the users' names.")
                                    .handler(onServer(call -> list(call, User::name))),
                            admin("LIST", "", 2)
                                    .summary("Lists the users with their rules.")
                                    .handler(onServer(call -> list(call, User::describe))),
                            admin("GETUSER", "username", 3)
                                    .redacts(Redaction.ALL_ARGUMENTS)
                                    .summary("Describes a user.")
                                    .handler(onServer(AclCommands::describe)),
                            admin("SETUSER", "username [rule [rule ...]]", -3)
                                    .redacts(Redaction.ALL_ARGUMENTS)
                                    .summary("Makes or changes a user.")
                                    .handler(onServer(AclCommands::change)),
                            admin("DELUSER", "username [username ...]", -3)
                                    .redacts(Redaction.ALL_ARGUMENTS)
                                    .summary("Removes users, and disconnects their clients.")
                                    .handler(onServer(AclCommands::remove)),
                            admin("DRYRUN", "username command [arg [arg ...]]", -4)
                                    .redacts(Redaction.ALL_ARGUMENTS)
                                    .summary("Tells whether a user may run a request.")
                                    .handler(onServer(AclCommands::dryRun)),
                            admin("LOG", "[count | RESET]", -2)
                                    .summary("Lists or forgets the latest refusals.")
                                    .handler(onServer(AclCommands::log)),
                            admin("LOAD", "", 2)
                                    .summary("Replaces the users with those in the aclfile.")
                                    .handler(onServer(AclCommands::load)),
                            admin("SAVE", "", 2)
                                    .summary("Writes the users to the aclfile.")
                                    .handler(onServer(AclCommands::save))));

    private static final int MAX_PASSWORD_BITS = 4096;

    private AclCommands() {}

    private static CommandBuilder open(String name, String syntax, int arity) {
        return ClientCommands.subcommand(name, syntax, arity);
    }

    private static CommandBuilder admin(String name, String syntax, int arity) {
        return open(name, syntax, arity).flags(ADMIN);
    }

    private static void auth(ServerCall call) {
        Arguments args = call.args();
        checkSyntax(args.remaining() <= 2);
        check(
                args.remaining() == 2 || !users(call).defaultUser().needsNoPassword(),
                "AUTH <password> called without any password configured for the default user. Are you sure your configuration is correct?");
        call.server()
                .acl()
                .authenticate(
                        call.client(),
                        args.remaining() == 2 ? args.next() : Bytes.of(Users.DEFAULT),
                        args.next(),
                        "AUTH");
        call.reply().ok();
    }

    private static void categories(ServerCall call) {
        if (optionalArgument(call).isEmpty()) {
            call.reply()
                    .bulks(Stream.of(Category.values())
                            .map(category -> Bytes.of(category.name()).toLowerCase())
                            .toList());
            return;
        }
        String name = call.args().next().latin1();
        check(
                call.server().commands().isCategory(name),
                "Unknown category '" + name.substring(0, Math.min(128, name.length())) + "'");
        call.reply()
                .bulks(call.server().commands().withSubcommands().stream()
                        .filter(command -> command.isIn(name))
                        .map(command -> Bytes.of(command.name()))
                        .toList());
    }

    private static void generatePassword(ServerCall call) {
        long bits = optionalArgument(call).map(Arguments::toLong).orElse(256L);
        check(
                bits > 0 && bits <= MAX_PASSWORD_BITS,
                "ACL GENPASS argument must be the number of bits for the output password, a positive number up to "
                        + MAX_PASSWORD_BITS);
        byte[] random = new byte[(int) (bits + 7) / 8];
        new SecureRandom().nextBytes(random);
        call.reply().bulk(HexFormat.of().formatHex(random).substring(0, (int) (bits + 3) / 4));
    }

    private static void list(ServerCall call, Function<User, String> form) {
        call.reply()
                .bulks(users(call).all().stream().map(form).map(Bytes::ofLatin1).toList());
    }

    private static void describe(ServerCall call) {
        users(call)
                .named(call.args().next().latin1())
                .ifPresentOrElse(
                        user -> {
                            ReplyWriter reply = call.reply()
                                    .map(6)
                                    .bulk("flags")
                                    .set(user.flags().size());
                            user.flags().forEach(reply::bulk);
                            reply.bulk("passwords")
                                    .bulks(user.passwordHashes().stream()
                                            .map(Bytes::of)
                                            .toList());
                            rights(reply, user.selectors().get(0));
                            reply.bulk("selectors").array(user.selectors().size() - 1L);
                            user.selectors().stream().skip(1).forEach(selector -> rights(reply.map(3), selector));
                        },
                        call.reply()::nil);
    }

    private static void rights(ReplyWriter reply, AclSelector selector) {
        reply.bulk("commands")
                .bulk(selector.describeCommands())
                .bulk("keys")
                .bulk(selector.describeKeys())
                .bulk("channels")
                .bulk(selector.describeChannels());
    }

    private static void change(ServerCall call) {
        try {
            users(call)
                    .change(
                            call.args().next().latin1(),
                            call.args().rest().stream().map(Bytes::latin1).toList());
        } catch (RuleException wrong) {
            throw CommandException.of(requireNonNull(wrong.getMessage()));
        }
        call.server().acl().enforce();
        call.reply().ok();
    }

    private static void remove(ServerCall call) {
        List<String> names = call.args().rest().stream().map(Bytes::latin1).toList();
        check(!names.contains(Users.DEFAULT), "The 'default' user cannot be removed");
        call.reply().integer(names.stream().filter(users(call)::remove).count());
        call.server().acl().enforce();
    }

    private static void dryRun(ServerCall call) {
        String name = call.args().next().latin1();
        User user = users(call).named(name).orElseThrow(() -> CommandException.of("User '" + name + "' not found"));
        List<Bytes> words = call.args().rest();
        Command command = Optional.ofNullable(call.server().commands().find(words))
                .orElseThrow(
                        () -> CommandException.of("Command '" + words.get(0).latin1() + "' not found"));
        if (!command.accepts(words.size())) {
            throw CommandException.wrongNumberOfArguments(command);
        }
        call.server()
                .acl()
                .test(user, command, words)
                .ifPresentOrElse(denial -> call.reply().bulk(denial.explain(user, true)), call.reply()::ok);
    }

    private static void log(ServerCall call) {
        Optional<Bytes> argument = optionalArgument(call);
        if (call.args().accept("RESET")) {
            call.server().acl().log().clear();
            call.reply().ok();
            return;
        }
        List<AclLog.Item> items =
                call.server().acl().log().newest(argument.map(Arguments::toLong).orElse(10L));
        ReplyWriter reply = call.reply().array(items.size());
        for (AclLog.Item item : items) {
            AclLog.Refusal refusal = item.refusal();
            reply.map(10)
                    .bulk("count")
                    .integer(item.count())
                    .bulk("reason")
                    .bulk(refusal.reason().label());
            reply.bulk("context")
                    .bulk(refusal.context())
                    .bulk("object")
                    .bulk(refusal.object())
                    .bulk("username")
                    .bulk(refusal.user());
            reply.bulk("age-seconds")
                    .decimal((call.db().now() - item.updatedAt()) / 1000.0)
                    .bulk("client-info")
                    .bulk(item.client());
            reply.bulk("entry-id")
                    .integer(item.id())
                    .bulk("timestamp-created")
                    .integer(item.createdAt())
                    .bulk("timestamp-last-updated")
                    .integer(item.updatedAt());
        }
    }

    private static void load(ServerCall call) {
        try {
            users(call).replaceAll(ConfigLine.readPlain(aclFile(call)));
        } catch (SettingsException | RuleException wrong) {
            throw CommandException.of(wrong.getMessage()
                    + ". WARNING: ACL errors detected, no change to the previously active ACL rules was performed");
        }
        call.server().acl().enforce();
        call.reply().ok();
    }

    private static void save(ServerCall call) {
        Bytes text = Bytes.ofLatin1(
                users(call).all().stream().map(user -> user.describe() + "\n").collect(Collectors.joining()));
        check(text.isUtf8(), "A name or pattern is not UTF-8, so the ACL file could not be read back");
        call.server().persistence().replaceFile(aclFile(call), text);
        call.reply().ok();
    }

    private static Path aclFile(ServerCall call) {
        return call.server()
                .settings()
                .file(NetworkDirectives.ACLFILE)
                .orElseThrow(
                        () -> CommandException.of(
                                "This Redis instance is not configured to use an ACL file. You may want to specify users via the ACL SETUSER command and then issue a CONFIG REWRITE (assuming you have a Redis configuration file set) in order to store users in the Redis configuration."));
    }

    private static Optional<Bytes> optionalArgument(ServerCall call) {
        if (call.args().remaining() > 1) {
            throw call.args().badSubcommandSyntax();
        }
        return call.args().hasNext() ? Optional.of(call.args().peek()) : Optional.empty();
    }

    private static Users users(ServerCall call) {
        return call.server().acl().users();
    }
}
