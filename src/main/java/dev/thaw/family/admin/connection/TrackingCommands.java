package dev.thaw.family.admin.connection;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.engine.ServerCall.onServer;
import static dev.thaw.family.admin.connection.ClientCommands.subcommand;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.events.Tracker;
import dev.thaw.client.events.Tracker.Option;
import dev.thaw.client.events.Tracking;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.engine.ServerCall;
import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The subcommands of CLIENT for client-side caching. */
final class TrackingCommands {
    static final List<CommandBuilder> SUBCOMMANDS = List.of(
            subcommand(
                            "TRACKING",
                            "<ON | OFF> [REDIRECT client-id] [PREFIX prefix [PREFIX prefix ...]] [BCAST] [OPTIN] [OPTOUT] [NOLOOP]",
                            -3)
                    .summary("Asks to be told when cached keys change.")
                    .handler(onServer(TrackingCommands::tracking)),
            subcommand("CACHING", "<YES | NO>", 3)
                    .summary("Says whether the keys of the next command will be cached.")
                    .handler(onServer(TrackingCommands::caching)),
            subcommand("GETREDIR", "", 2)
                    .summary("Gives the id of the client that is told in this one's place.")
                    .handler(onServer(call -> call.reply().integer(redirectOf(trackerOf(call))))),
            subcommand("TRACKINGINFO", "", 2)
                    .summary("Describes the connection's tracking.")
                    .handler(onServer(TrackingCommands::trackingInfo)));

    private static final String TURN_OFF_FIRST =
            " before disabling tracking for this client, and then re-enabling it with a different mode.";

    private TrackingCommands() {}

    private static long redirectOf(Optional<Tracker> tracker) {
        return tracker.map(Tracker::redirect).orElse(-1L);
    }

    private static void tracking(ServerCall call) {
        Arguments args = call.args();
        Bytes state = args.next();
        Set<Option> options = EnumSet.noneOf(Option.class);
        List<Bytes> prefixes = new ArrayList<>();
        long redirect = 0;
        while (args.hasNext()) {
            if (args.accept("REDIRECT", 1)) {
                check(redirect == 0, "A client can only redirect to a single other client");
                redirect = args.nextLong();
                check(
                        call.server().clients().withId(redirect).isPresent(),
                        "The client ID you want redirect to does not exist");
            } else if (args.accept("PREFIX", 1)) {
                prefixes.add(args.next());
            } else {
                options.add(args.nextOf(Option.values()));
            }
        }
        if (state.is("ON")) {
            start(call, new Tracker(options, redirect), prefixes);
        } else {
            checkSyntax(state.is("OFF"));
            call.events().tracking().stop(call.client());
        }
        call.reply().ok();
    }

    private static void start(ServerCall call, Tracker tracker, List<Bytes> prefixes) {
        Tracker before = trackerOf(call).orElse(tracker);
        boolean broadcast = tracker.has(Option.BCAST);
        boolean optIn = tracker.has(Option.OPTIN);
        boolean optOut = tracker.has(Option.OPTOUT);
        check(broadcast || prefixes.isEmpty(), "PREFIX option requires BCAST mode to be enabled");
        check(broadcast == before.has(Option.BCAST), "You can't switch BCAST mode on/off" + TURN_OFF_FIRST);
        check(!broadcast || !(optIn || optOut), "OPTIN and OPTOUT are not compatible with BCAST");
        check(!optIn || !optOut, "You can't specify both OPTIN mode and OPTOUT mode");
        check(
                !(optIn && before.has(Option.OPTOUT)) && !(optOut && before.has(Option.OPTIN)),
                "You can't switch OPTIN/OPTOUT mode" + TURN_OFF_FIRST);
        Tracking tracking = call.events().tracking();
        for (int i = 0; i < prefixes.size(); i++) {
            checkApart(prefixes.get(i), tracking.prefixesOf(call.client()), "an existing");
            checkApart(prefixes.get(i), prefixes.subList(i + 1, prefixes.size()), "another provided");
        }
        tracking.start(call.client(), tracker, broadcast && prefixes.isEmpty() ? List.of(Bytes.EMPTY) : prefixes);
    }

    private static void checkApart(Bytes prefix, Collection<Bytes> others, String kind) {
        for (Bytes other : others) {
            if (prefix.startsWith(other) || other.startsWith(prefix)) {
                throw CommandException.of(
                        "Prefix '%s' overlaps with %s prefix '%s'. Prefixes for a single client must not overlap."
                                .formatted(prefix.latin1(), kind, other.latin1()));
            }
        }
    }

    private static void caching(ServerCall call) {
        Tracker tracker = trackerOf(call)
                .orElseThrow(
                        () -> CommandException.of(
                                "CLIENT CACHING can be called only when the client is in tracking mode with OPTIN or OPTOUT mode enabled"));
        boolean yes = call.args().accept("YES");
        checkSyntax(yes || call.args().accept("NO"));
        Option mode = yes ? Option.OPTIN : Option.OPTOUT;
        check(
                tracker.has(mode),
                "CLIENT CACHING " + (yes ? "YES" : "NO") + " is only valid when tracking is enabled in " + mode
                        + " mode.");
        tracker.exceptNextRequest();
        call.reply().ok();
    }

    private static void trackingInfo(ServerCall call) {
        List<String> flags = trackerOf(call).map(TrackingCommands::flagsOf).orElse(List.of("off"));
        ReplyWriter reply = call.reply().map(3).bulk("flags").set(flags.size());
        flags.forEach(reply::bulk);
        reply.bulk("redirect").integer(redirectOf(trackerOf(call)));
        reply.bulk("prefixes").bulks(new TreeSet<>(call.events().tracking().prefixesOf(call.client())));
    }

    private static List<String> flagsOf(Tracker tracker) {
        List<String> flags = new ArrayList<>(List.of("on"));
        for (Option option : Option.values()) {
            if (tracker.has(option)) {
                flags.add(option.name().toLowerCase(Locale.ROOT));
            }
            if (tracker.has(option) && tracker.isExcepted() && option != Option.NOLOOP) {
                flags.add(option == Option.OPTIN ? "caching-yes" : "caching-no");
            }
        }
        if (tracker.isRedirectBroken()) {
            flags.add("broken_redirect");
        }
        return flags;
    }

    private static Optional<Tracker> trackerOf(ServerCall call) {
        return call.events().tracking().of(call.client());
    }
}
