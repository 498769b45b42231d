package dev.thaw.family.admin.pubsub;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.MAY_REPLICATE;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.PUBSUB;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.command.Flag.WHILE_SUBSCRIBED;
import static dev.thaw.command.KeyUse.CHANNEL;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.client.Client;
import dev.thaw.client.events.PubSub;
import dev.thaw.client.events.PubSub.Kind;
import dev.thaw.cluster.node.ClusterState;
import dev.thaw.command.ChannelSpec;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ServerCall;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToIntBiFunction;

/** Channels, patterns and shard channels. */
public final class PubSubCommands {
    public static final Family FAMILY = Family.of(
            Group.PUBSUB,
            subscriber(Kind.CHANNEL, "channel").summary("Listens to channels."),
            subscriber(Kind.PATTERN, "pattern").summary("Listens to the channels that match patterns."),
            subscriber(Kind.SHARD, "shardchannel").keys(CHANNEL.from(1)).summary("Listens to shard channels."),
            unsubscriber(Kind.CHANNEL, "channel").summary("Stops listening to some channels, or to all."),
            unsubscriber(Kind.PATTERN, "pattern").summary("Stops listening to some patterns, or to all."),
            unsubscriber(Kind.SHARD, "shardchannel")
                    .keys(CHANNEL.from(1))
                    .summary("Stops listening to some shard channels, or to all."),
            command("PUBLISH", "channel message")
                    .arity(3)
                    .flags(PUBSUB, LOADING, STALE, FAST, MAY_REPLICATE)
                    .channels(ChannelSpec.FIRST_ARGUMENT)
                    .summary("Sends a message to a channel.")
                    .handler(onServer(PubSubCommands::publishEverywhere)),
            command("SPUBLISH", "shardchannel message")
                    .arity(3)
                    .flags(PUBSUB, LOADING, STALE, FAST, MAY_REPLICATE)
                    .keys(CHANNEL.at(1))
                    .channels(ChannelSpec.FIRST_ARGUMENT)
                    .summary("Sends a message to a shard channel.")
                    .handler(onServer(call -> publish(call, call.events().pubSub()::publishToShard))),
            command("PUBSUB")
                    .summary("Describes the subscriptions.")
                    .subcommands(
                            query("CHANNELS", "[pattern]", call -> list(call, Kind.CHANNEL))
                                    .summary("Lists the channels that have subscribers."),
                            query("SHARDCHANNELS", "[pattern]", call -> list(call, Kind.SHARD))
                                    .summary("Lists the shard channels that have subscribers."),
                            query("NUMSUB", "[channel [channel ...]]", call -> count(call, Kind.CHANNEL))
                                    .summary("Counts the subscribers of channels."),
                            query("SHARDNUMSUB", "[shardchannel [shardchannel ...]]", call -> count(call, Kind.SHARD))
                                    .summary("Counts the subscribers of shard channels."),
                            query(
                                            "NUMPAT",
                                            "",
                                            call -> call.reply()
                                                    .integer(call.events()
                                                            .pubSub()
                                                            .topics(Kind.PATTERN)
                                                            .size()))
                                    .arity(2)
                                    .summary("Counts the patterns that have subscribers.")));

    private PubSubCommands() {}

    private static CommandBuilder subscriber(Kind kind, String topic) {
        return command(kind.prefix() + "subscribe", topic + " [" + topic + " ...]")
                .flags(PUBSUB, NOSCRIPT, LOADING, STALE, WHILE_SUBSCRIBED)
                .channels(kind == Kind.PATTERN ? ChannelSpec.PATTERNS : ChannelSpec.ALL_ARGUMENTS)
                .handler(onServer(call -> {
                    check(kind != Kind.SHARD || !call.nested(), "SSUBSCRIBE isn't allowed for a DENY BLOCKING client");
                    for (Bytes name : call.args().rest()) {
                        call.events().pubSub().subscribe(call.client(), kind, name);
                        confirm(call, kind, Optional.of(name));
                    }
                }));
    }

    private static CommandBuilder unsubscriber(Kind kind, String topic) {
        return command(kind.prefix() + "unsubscribe", "[" + topic + " [" + topic + " ...]]")
                .arity(-1)
                .flags(PUBSUB, NOSCRIPT, LOADING, STALE, WHILE_SUBSCRIBED)
                .handler(onServer(call -> {
                    PubSub pubSub = call.events().pubSub();
                    List<Bytes> names = call.args().hasNext()
                            ? call.args().rest()
                            : List.copyOf(pubSub.topicsOf(call.client(), kind));
                    for (Bytes name : names) {
                        pubSub.unsubscribe(call.client(), kind, name);
                        confirm(call, kind, Optional.of(name));
                    }
                    if (names.isEmpty()) {
                        confirm(call, kind, Optional.empty());
                    }
                }));
    }

    /** A confirmation stands in the place of a reply, but is a message and so gets through when replies are off. */
    private static void confirm(ServerCall call, Kind kind, Optional<Bytes> name) {
        int count = call.events().pubSub().countOf(call.client(), kind);
        Consumer<ReplyWriter> message = reply ->
                reply.push(3).bulk(call.command().name()).bulkOrNil(name).integer(count);
        if (call.client().replies() == Client.Replies.ON) {
            message.accept(call.reply());
        } else {
            call.server().clients().push(call.client(), message);
        }
    }

    private static CommandBuilder query(String name, String syntax, Consumer<ServerCall> handler) {
        return command(name, syntax).flags(PUBSUB, LOADING, STALE).handler(onServer(handler));
    }

    private static void list(ServerCall call, Kind kind) {
        if (call.args().remaining() > 1) {
            throw call.args().badSubcommandSyntax();
        }
        Glob pattern = call.args().hasNext() ? Glob.of(call.args().next()) : Glob.ANY;
        call.reply()
                .bulks(call.events().pubSub().topics(kind).stream()
                        .filter(pattern::matches)
                        .toList());
    }

    private static void count(ServerCall call, Kind kind) {
        call.reply().array(2L * call.args().remaining());
        call.args()
                .rest()
                .forEach(name ->
                        call.reply().bulk(name).integer(call.events().pubSub().subscriberCount(kind, name)));
    }

    private static void publish(ServerCall call, ToIntBiFunction<Bytes, Bytes> delivery) {
        call.reply().integer(delivery.applyAsInt(call.args().next(), call.args().next()));
        call.events().effects().relay(call.db().index(), call.args().words());
    }

    // In a cluster each node hears of a message directly, so a replica that also got it from its primary would deliver
    // it twice.
    private static void publishEverywhere(ServerCall call) {
        ClusterState cluster =
                call.server().cluster().filter(found -> !found.isAlone()).orElse(null);
        if (cluster == null) {
            publish(call, call.events().pubSub()::publish);
            return;
        }
        Bytes channel = call.args().next();
        Bytes message = call.args().next();
        call.reply().integer(call.events().pubSub().publish(channel, message));
        cluster.broadcast(channel, message);
    }
}
