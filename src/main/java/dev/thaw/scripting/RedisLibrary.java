package dev.thaw.scripting;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.bytes.Words;
import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaError;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Values;
import dev.thaw.lua.library.Inputs;
import dev.thaw.lua.library.Library;
import dev.thaw.resp.Protocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** The {@code redis} table. */
final class RedisLibrary {
    static final String ERROR = "err";
    static final String COUNTED = "ignore_error_stats_update";

    private static final Logger LOG = LoggerFactory.getLogger(RedisLibrary.class);
    private static final List<String> LOG_LEVELS = List.of("DEBUG", "VERBOSE", "NOTICE", "WARNING");
    private static final String BAD_ARGUMENT = "Lua redis lib command arguments must be strings or integers";

    private @Nullable ScriptHost host;
    private Protocol protocol = Protocol.RESP2;

    /** What a library can use while it loads, too. */
    static Library basics() {
        Library redis = new Library()
                .constant("REDIS_VERSION", "7.4.0")
                .constant("REDIS_VERSION_NUM", (double) 0x070400)
                .procedure("log", RedisLibrary::log);
        LOG_LEVELS.forEach(level -> redis.constant("LOG_" + level, (double) LOG_LEVELS.indexOf(level)));
        return redis;
    }

    static LuaError failure(Lua lua, String text) {
        return lua.raise(LuaTable.of(ERROR, "ERR " + text));
    }

    static void demand(Lua lua, boolean condition, String otherwise) {
        if (!condition) {
            throw failure(lua, otherwise);
        }
    }

    LuaTable open() {
        return basics().function("call", in -> call(in, true))
                .function("pcall", in -> call(in, false))
                .function("error_reply", in -> replyOf(in, ERROR, RedisLibrary::withCode))
                .function("status_reply", in -> replyOf(in, "ok", UnaryOperator.identity()))
                .function("sha1hex", RedisLibrary::sha1hex)
                .procedure("setresp", this::setresp)
                .function("acl_check_cmd", this::mayRun)
                // Effects are always what is propagated, and all of them, so these do nothing.
                .function("replicate_commands", in -> true)
                .procedure("set_repl", RedisLibrary::checkReplicationFlags)
                .constant("REPL_NONE", 0.0)
                .constant("REPL_AOF", 1.0)
                .constant("REPL_SLAVE", 2.0)
                .constant("REPL_REPLICA", 2.0)
                .constant("REPL_ALL", 3.0)
                .function("breakpoint", in -> false)
                .procedure("debug", in -> {})
                .table();
    }

    void serve(@Nullable ScriptHost host) {
        this.host = host;
        protocol = Protocol.RESP2;
    }

    Protocol protocol() {
        return protocol;
    }

    private Object call(Inputs in, boolean raises) {
        List<Bytes> words = wordsOf(in);
        LuaTable error;
        if (words.isEmpty()) {
            error = LuaTable.of(
                    ERROR,
                    "ERR "
                            + (in.count() == 0
                                    ? "Please specify at least one argument for this redis lib call"
                                    : BAD_ARGUMENT));
        } else {
            LuaReplyBuilder reply = new LuaReplyBuilder(protocol, in.lua(), words.size());
            Optional<String> refusal = requireNonNull(host).execute(words, reply);
            if (refusal.isEmpty()) {
                return reply.result();
            }
            error = LuaTable.of(ERROR, refusal.get()).set(COUNTED, true);
        }
        if (raises) {
            throw in.lua().raise(error);
        }
        return error;
    }

    /**
     * The arguments of redis.call as a request. Empty if any is neither a string nor a number. A number keeps all its
     * digits.
     */
    private static List<Bytes> wordsOf(Inputs in) {
        List<Bytes> words = new ArrayList<>(in.count());
        for (int i = 1; i <= in.count(); i++) {
            if (in.get(i) instanceof String text) {
                in.lua().reserveString(text.length());
                words.add(Bytes.ofLatin1(text));
            } else if (in.get(i) instanceof Double number) {
                in.lua().reserve(MemoryUsage.VALUE);
                words.add(Doubles.format(number + 0.0));
            } else {
                return List.of();
            }
        }
        return words;
    }

    private Object mayRun(Inputs in) {
        List<Bytes> words = wordsOf(in);
        demand(
                in.lua(),
                !words.isEmpty() && requireNonNull(host).knows(words),
                "Invalid command passed to redis.acl_check_cmd()");
        return requireNonNull(host).permits(words);
    }

    private static Object replyOf(Inputs in, String field, UnaryOperator<String> wording) {
        return in.count() == 1 && in.get(1) instanceof String text
                ? LuaTable.of(field, wording.apply(Messages.shortened(text)))
                : LuaTable.of(ERROR, "ERR wrong number or type of arguments");
    }

    /** The first word is the code, unless it is the only one. */
    private static String withCode(String error) {
        String text = error.replaceFirst("^-", "").replaceFirst("[\r\n]+$", "");
        return text.contains(" ") ? text : "ERR " + text;
    }

    private static Object sha1hex(Inputs in) {
        demand(in.lua(), in.count() == 1, "wrong number of arguments");
        String text = Objects.requireNonNullElse(Values.toText(in.get(1)), "");
        in.lua().reserveString(text.length());
        return ScriptCache.sha1(Bytes.ofLatin1(text));
    }

    private void setresp(Inputs in) {
        demand(in.lua(), in.count() == 1, "redis.setresp() requires one argument.");
        double version = Objects.requireNonNullElse(Values.toNumber(in.get(1)), 0.0);
        demand(in.lua(), version == 2 || version == 3, "RESP version must be 2 or 3.");
        protocol = version == 2 ? Protocol.RESP2 : Protocol.RESP3;
    }

    private static void checkReplicationFlags(Inputs in) {
        demand(in.lua(), in.count() == 1, "redis.set_repl() requires one argument.");
        demand(
                in.lua(),
                (in.integer(1) & ~3) == 0,
                "Invalid replication flags. Use REPL_AOF, REPL_REPLICA, REPL_ALL or REPL_NONE.");
    }

    private static void log(Inputs in) {
        demand(in.lua(), in.count() >= 2, "redis.log() requires two arguments or more.");
        demand(in.lua(), Values.toNumber(in.get(1)) != null, "First argument must be a number (log level).");
        long level = in.integer(1);
        demand(in.lua(), level >= 0 && level < LOG_LEVELS.size(), "Invalid log level.");
        if (level >= LOG_LEVELS.indexOf("NOTICE")) {
            StringJoiner text = new StringJoiner(" ");
            for (int i = 2; i <= in.count() && text.length() <= Messages.MAX_LENGTH; i++) {
                Optional.ofNullable(Values.toText(in.get(i)))
                        .map(Messages::shortened)
                        .ifPresent(text::add);
            }
            LOG.atLevel(level == LOG_LEVELS.indexOf("NOTICE") ? Level.INFO : Level.WARN)
                    .log("A script says {}", Words.quote(Bytes.ofLatin1(Messages.shortened(text.toString()))));
        }
    }
}
