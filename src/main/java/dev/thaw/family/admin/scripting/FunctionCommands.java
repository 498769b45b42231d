package dev.thaw.family.admin.scripting;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.ALLOW_BUSY;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.engine.ServerCall.onServer;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ScriptRun;
import dev.thaw.engine.ServerCall;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.DumpPayload;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.scripting.Libraries;
import dev.thaw.scripting.ScriptOrFunction;
import dev.thaw.scripting.Scripts;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** FCALL, and the function libraries. */
public final class FunctionCommands {
    public static final Family FAMILY = Family.of(
            Group.SCRIPTING,
            ScriptCommands.runner("FCALL", ScriptCommands.Kind.FUNCTION, false, FunctionCommands::byName)
                    .summary("Runs a library's function."),
            ScriptCommands.runner("FCALL_RO", ScriptCommands.Kind.FUNCTION, true, FunctionCommands::byName)
                    .summary("Runs a function that has declared no-writes."),
            command("FUNCTION")
                    .summary("Manages the function libraries.")
                    .subcommands(
                            changing("LOAD", "[REPLACE] function-code", -3, FunctionCommands::load)
                                    .flags(DENYOOM)
                                    .summary("Adds a library, and gives its name."),
                            changing("DELETE", "library-name", 3, FunctionCommands::delete)
                                    .summary("Removes a library."),
                            changing("FLUSH", "[ASYNC | SYNC]", -2, FunctionCommands::flush)
                                    .summary("Removes every library."),
                            changing(
                                            "RESTORE",
                                            "serialized-value [FLUSH | APPEND | REPLACE]",
                                            -3,
                                            FunctionCommands::restore)
                                    .flags(DENYOOM)
                                    .summary("Adds the libraries that FUNCTION DUMP gave."),
                            command("DUMP")
                                    .arity(2)
                                    .flags(NOSCRIPT)
                                    .summary("Gives every library in the form that FUNCTION RESTORE takes.")
                                    .handler(onServer(call -> call.reply()
                                            .bulk(DumpEncoder.ofLibraries(
                                                    librariesOf(call).sources(),
                                                    call.db().memory())))),
                            command("LIST", "[LIBRARYNAME library-name-pattern] [WITHCODE]")
                                    .flags(NOSCRIPT)
                                    .summary("Describes the libraries and their functions.")
                                    .handler(onServer(FunctionCommands::list)),
                            command("STATS")
                                    .arity(2)
                                    .flags(NOSCRIPT, ALLOW_BUSY)
                                    .summary("Describes the running function, and counts the others.")
                                    .handler(onServer(FunctionCommands::stats)),
                            ScriptCommands.killer(ScriptOrFunction.Function.class)
                                    .summary("Stops a long function that has not written.")));

    private FunctionCommands() {}

    private static CommandBuilder changing(String name, String syntax, int arity, Consumer<ServerCall> change) {
        return command(name, syntax).arity(arity).flags(WRITE, NOSCRIPT).handler(onServer(call -> {
            boolean hadAny = !librariesOf(call).all().isEmpty();
            change.accept(call);
            call.server()
                    .keyspace()
                    .countChanges(hadAny || !librariesOf(call).all().isEmpty() ? 1 : 0);
        }));
    }

    private static ScriptOrFunction byName(Scripts scripts, Bytes name) {
        return scripts.libraries().function(name).orElseThrow(() -> CommandException.of("Function not found"));
    }

    private static void load(ServerCall call) {
        Arguments args = call.args();
        boolean replaces = false;
        while (args.remaining() > 1) {
            Bytes option = args.next();
            check(option.is("REPLACE"), "Unknown option given: " + option.latin1());
            replaces = true;
        }
        call.reply().bulk(librariesOf(call).load(args.next(), replaces));
    }

    private static void delete(ServerCall call) {
        check(librariesOf(call).delete(call.args().next()), "Library not found");
        call.reply().ok();
    }

    private static void flush(ServerCall call) {
        if (call.args().remaining() > 1) {
            throw call.args().badSubcommandSyntax();
        }
        check(call.args().isAtFlushMode(), "FUNCTION FLUSH only supports SYNC|ASYNC option");
        librariesOf(call).clear();
        call.reply().ok();
    }

    private static void restore(ServerCall call) {
        Arguments args = call.args();
        if (args.remaining() > 2) {
            throw args.badSubcommandSyntax();
        }
        Bytes payload = args.next();
        Libraries.Policy policy = args.accept(Libraries.Policy.values()).orElse(Libraries.Policy.APPEND);
        check(!args.hasNext(), "Wrong restore policy given, value should be either FLUSH, APPEND or REPLACE.");
        try {
            librariesOf(call)
                    .restore(
                            DumpPayload.check(payload)
                                    .orElseThrow(
                                            () -> CommandException.of("DUMP payload version or checksum are wrong"))
                                    .libraries(call.db().memory()),
                            policy);
        } catch (MalformedDataException malformed) {
            throw CommandException.of(requireNonNull(malformed.getMessage()));
        }
        call.reply().ok();
    }

    private static void list(ServerCall call) {
        Arguments args = call.args();
        boolean withCode = false;
        Glob pattern = null;
        while (args.hasNext()) {
            if (!withCode && args.accept("WITHCODE")) {
                withCode = true;
            } else if (pattern == null && args.accept("LIBRARYNAME")) {
                check(args.hasNext(), "library name argument was not given");
                pattern = Glob.of(args.next().toLowerCase());
            } else {
                throw CommandException.of("Unknown argument " + args.next().latin1());
            }
        }
        Glob wanted = Objects.requireNonNullElse(pattern, Glob.ANY);
        List<Libraries.Loaded> listed = librariesOf(call).all().stream()
                .filter(library -> wanted.matches(Bytes.of(library.name()).toLowerCase()))
                .toList();
        call.reply().array(listed.size());
        for (Libraries.Loaded library : listed) {
            describe(call.reply(), library, withCode);
        }
    }

    private static void describe(ReplyWriter reply, Libraries.Loaded library, boolean withCode) {
        reply.map(withCode ? 4 : 3)
                .bulk("library_name")
                .bulk(library.name())
                .bulk("engine")
                .bulk("LUA");
        reply.bulk("functions").array(library.functions().size());
        for (ScriptOrFunction.Function function : library.functions()) {
            reply.map(3).bulk("name").bulk(function.name());
            reply.bulk("description").bulkOrNil(function.description().map(Bytes::ofLatin1));
            reply.bulk("flags").set(function.declared().size());
            function.declared().forEach(flag -> reply.status(flag.label()));
        }
        if (withCode) {
            reply.bulk("library_code").bulk(library.source());
        }
    }

    private static void stats(ServerCall call) {
        Optional<ScriptRun> running = call.server().runningScript();
        ReplyWriter reply = call.reply().map(2).bulk("running_script");
        running.ifPresentOrElse(
                run -> reply.map(3)
                        .bulk("name")
                        .bulk(run.script().name())
                        .bulk("command")
                        .bulks(run.request())
                        .bulk("duration_ms")
                        .integer(run.duration().toMillis()),
                reply::nil);
        reply.bulk("engines").map(1).bulk("LUA").map(2);
        reply.bulk("libraries_count").integer(librariesOf(call).all().size());
        reply.bulk("functions_count").integer(librariesOf(call).functionCount());
    }

    private static Libraries librariesOf(ServerCall call) {
        return call.server().scripts().libraries();
    }
}
