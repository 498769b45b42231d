package dev.thaw.engine;

import static java.util.Objects.requireNonNull;

import dev.thaw.acl.User;
import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.cluster.node.Router;
import dev.thaw.command.Arguments;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.Flag;
import dev.thaw.config.Directives;
import dev.thaw.inplace.UnreadableKeyException;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.scripting.ScriptException;
import dev.thaw.scripting.ScriptFlag;
import dev.thaw.scripting.ScriptHost;
import dev.thaw.scripting.ScriptOrFunction;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of a script: the rules for the commands that it calls, its turns on the thread, and its killing. */
public final class ScriptRun implements ScriptHost {
    private static final Logger LOG = LoggerFactory.getLogger(ScriptRun.class);
    private static final long SLICE = Duration.ofMillis(5).toNanos();

    private final ServerCall call;
    private final ServerState server;
    private final ScriptOrFunction script;
    private final Client client;
    private final MemoryBudget memory;
    private final boolean readOnly;
    private final long startedAt;
    private long sliceStartedAt;
    private @Nullable Instant time;
    private int slot;
    private boolean written;
    private boolean overdue;
    private boolean killed;
    private Optional<Bytes> unknownCommand = Optional.empty();

    private ScriptRun(ServerCall call, ScriptOrFunction script) {
        this.call = call;
        this.server = call.server();
        this.script = script;
        this.client = server.scriptClient();
        this.memory = server.memory().newScriptBudget();
        this.readOnly = call.command().has(Flag.READONLY) || declares(ScriptFlag.NO_WRITES);
        this.startedAt = server.time().nanos();
        this.sliceStartedAt = startedAt;
        this.slot = server.cluster().isPresent()
                ? Router.slotOf(call.command(), call.args().words())
                : Router.NO_SLOT;
    }

    public static void perform(ServerCall call, ScriptOrFunction script, List<Bytes> keys, List<Bytes> arguments) {
        ScriptRun run = new ScriptRun(call, script);
        run.checkDeclarations();
        run.client.select(call.db());
        run.client.actAs(call.client());
        call.server().dispatcher().recorder().show(call);
        call.server().setRunningScript(run);
        try {
            call.server()
                    .scripts()
                    .run(script, keys, arguments, run, call.client().writer());
        } catch (ScriptException failure) {
            run.checkWasUnderstood();
            throw failure;
        } finally {
            call.server().setRunningScript(null);
        }
        run.checkWasUnderstood();
    }

    public ScriptOrFunction script() {
        return script;
    }

    public List<Bytes> request() {
        return call.args().words();
    }

    public Duration duration() {
        return Duration.ofNanos(server.time().nanos() - startedAt);
    }

    /** What TIME answers throughout the script. It lies within the millisecond by which keys expire. */
    public Instant time() {
        if (time == null) {
            Instant latest = Instant.ofEpochMilli(server.keyspace().now()).plusNanos(999_000);
            time = Collections.min(List.of(server.time().clock().instant(), latest));
        }
        return time;
    }

    /** Whether the script has passed busy-reply-threshold, so that other clients are told BUSY instead of waiting. */
    boolean isOverdue() {
        long threshold = server.settings().get(Directives.BUSY_REPLY_THRESHOLD);
        if (!overdue && threshold > 0 && duration().toMillis() >= threshold) {
            overdue = true;
            LOG.warn(
                    "The script {} has run for {} ms, so clients now get BUSY; {} stops it.",
                    script.name(),
                    threshold,
                    killer());
        }
        return overdue;
    }

    CommandException busy() {
        return CommandException.withCode(
                "BUSY", "Redis is busy running a script. You can only call " + killer() + " or SHUTDOWN NOSAVE.");
    }

    /** Ends the script for SCRIPT KILL or FUNCTION KILL, whichever suits its kind, unless it has written. */
    public void kill(Class<? extends ScriptOrFunction> kind) {
        if (written) {
            throw CommandException.withCode(
                    "UNKILLABLE",
                    "Sorry the script already executed write commands against the dataset. You can either wait the script termination or kill the server in a hard way using the SHUTDOWN NOSAVE command.");
        }
        if (!kind.isInstance(script)) {
            throw busy();
        }
        killed = true;
    }

    @Override
    public Optional<String> execute(List<Bytes> words, ReplyWriter reply) {
        Command command = server.commands().find(words);
        boolean admitted = false;
        try {
            Command allowed = admit(command, words);
            admitted = true;
            written |= allowed.has(Flag.WRITE);
            server.dispatcher()
                    .runForScript(new ServerCall(server, client, new Arguments(allowed, words), reply, true));
            return Optional.empty();
        } catch (CommandException | WrongTypeException | UnreadableKeyException | NoRoomException failure) {
            if (!admitted && command != null) {
                server.statistics().of(command.name()).countRejection();
            }
            server.statistics().countError(requireNonNull(failure.getMessage()));
            return Optional.of(failure.getMessage());
        }
    }

    @Override
    public boolean knows(List<Bytes> words) {
        return server.commands().find(words) != null;
    }

    @Override
    public boolean permits(List<Bytes> words) {
        Command command = requireNonNull(server.commands().find(words));
        User user = call.client().user();
        return user == null
                || user.isUnrestricted()
                || (command.accepts(words.size())
                        && server.acl().test(user, command, words).isEmpty());
    }

    @Override
    public Optional<String> interruption() {
        ScriptThread thread = server.scriptThread();
        if (thread.isWorking() && server.time().nanos() - sliceStartedAt >= SLICE) {
            thread.stepAside();
            sliceStartedAt = server.time().nanos();
        }
        if (killed || thread.isAbandoned()) {
            return Optional.of("ERR Script killed by user with SCRIPT KILL...");
        }
        try {
            memory.reserve(0);
            return Optional.empty();
        } catch (NoRoomException refused) {
            return Optional.of("OOM the script has used up the server's memory");
        }
    }

    @Override
    public MemoryBudget memory() {
        return memory;
    }

    /** A script that declares its flags is refused at the start for whatever it might do. */
    private void checkDeclarations() {
        CommandException.check(
                !declares(ScriptFlag.NO_CLUSTER) || server.cluster().isEmpty() || call.isTrusted(),
                "Can not run script on cluster, 'no-cluster' flag is set.");
        if (script.flags().isPresent()
                && !declares(ScriptFlag.NO_WRITES)
                && !call.client().isTrusted()) {
            server.dispatcher().admission().checkWrite(!declares(ScriptFlag.ALLOW_OOM), 0);
            CommandException.check(!readOnly, "Can not execute a script with write flag using *_ro command.");
        }
    }

    /** An old server propagates a script as it is. Even one that catches the error has then not done what it did there. */
    private void checkWasUnderstood() {
        if (call.isTrusted() && unknownCommand.isPresent()) {
            throw CommandException.of("the script calls the unknown command " + unknownCommand.get());
        }
    }

    private Command admit(@Nullable Command command, List<Bytes> words) {
        if (command == null) {
            unknownCommand = Optional.of(words.get(0));
            throw CommandException.of("Unknown Redis command called from script");
        }
        CommandException.check(command.accepts(words.size()), "Wrong number of args calling Redis command from script");
        CommandException.check(!command.has(Flag.NOSCRIPT), "This Redis command is not allowed from script");
        server.acl().checkForScript(call.client(), command, words);
        server.dispatcher().admission().checkFresh(command);
        CommandException.check(
                !readOnly || !command.mayWrite(), "Write commands are not allowed from read-only scripts.");
        // Only a script's first write is checked, since refusing a later one would leave its work half done.
        if (command.has(Flag.WRITE) && !written && !call.client().isTrusted()) {
            server.dispatcher()
                    .admission()
                    .checkWrite(command.has(Flag.DENYOOM) && script.flags().isEmpty(), MemoryLimit.growthOf(words));
        }
        if (server.cluster().isPresent() && !call.isTrusted()) {
            checkSlot(server.cluster().get().router().checkForScript(call.client(), command, words, startedAt));
        }
        return command;
    }

    /** A script that declares its flags stays in one slot, unless it declares otherwise. */
    private void checkSlot(int next) {
        if (next != Router.NO_SLOT && script.flags().isPresent() && !declares(ScriptFlag.ALLOW_CROSS_SLOT_KEYS)) {
            CommandException.check(
                    slot == Router.NO_SLOT || slot == next,
                    "Script attempted to access keys that do not hash to the same slot");
            slot = next;
        }
    }

    private boolean declares(ScriptFlag flag) {
        return script.flags().isPresent() && script.flags().get().contains(flag);
    }

    private String killer() {
        return script instanceof ScriptOrFunction.Script ? "SCRIPT KILL" : "FUNCTION KILL";
    }
}
