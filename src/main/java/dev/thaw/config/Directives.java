package dev.thaw.config;

import static dev.thaw.config.Setting.Change.ANY_TIME;
import static dev.thaw.config.Setting.Change.AT_START;
import static dev.thaw.config.Setting.Change.PROTECTED;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The settings for the data, and the list of all settings. */
public final class Directives {
    public static final Setting<String> DIR =
            new Setting<>("dir", Syntax.DIRECTORY, ".", PROTECTED, "The directory that holds the snapshot.");

    public static final Setting<String> DBFILENAME = new Setting<>(
            "dbfilename",
            Syntax.path("FILE"),
            "dump.rdb",
            PROTECTED,
            "The snapshot to load and save: a name in dir, or a path.");

    public static final Setting<Integer> PORT = new Setting<>(
            "port", Syntax.integer(0, 65_535), "6379", AT_START, "The TCP port to listen on; 0 picks a free one.");

    public static final Setting<List<BindAddress>> BIND = new Setting<>(
            "bind",
            BindAddress.LIST,
            "127.0.0.1 -::1",
            AT_START,
            "The addresses to listen on; * is all, and a leading - makes one optional.");

    public static final Setting<Boolean> PROTECTED_MODE = new Setting<>(
            "protected-mode",
            Syntax.YES_NO,
            "yes",
            ANY_TIME,
            "While there is no password, refuse clients that do not come from loopback.");

    public static final Setting<Integer> DATABASES = new Setting<>(
            "databases", Syntax.integer(1, Integer.MAX_VALUE), "16", AT_START, "How many databases SELECT offers.");

    public static final Setting<Boolean> RDBCHECKSUM =
            new Setting<>("rdbchecksum", Syntax.YES_NO, "yes", AT_START, "Refuse a snapshot whose checksum is wrong.");

    public static final Setting<Boolean> SALVAGE = new Setting<>(
            "salvage",
            Syntax.YES_NO,
            "no",
            AT_START,
            "Serve what comes before the damage in a snapshot or an AOF, and skip the commands of an AOF that Thaw cannot replay.");

    public static final Setting<RedisVersion> REDIS_VERSION = new Setting<>(
            "redis-version",
            RedisVersion.SYNTAX,
            "7.4.0",
            ANY_TIME,
            "The version that INFO and HELLO report. From 8 on, replies that have changed are that release's.");

    public static final Setting<Optional<AsOf>> AS_OF = new Setting<>(
            "as-of",
            AsOf.SYNTAX,
            "",
            AT_START,
            "Freeze the clock at a date, an instant, a Unix time, or the time of the \"snapshot\".");

    public static final Setting<Boolean> READ_ONLY =
            new Setting<>("read-only", Syntax.YES_NO, "no", AT_START, "Answer READONLY to every write.");

    public static final Setting<List<SavePoint>> SAVE = new Setting<>(
            "save",
            SavePoint.LIST,
            "",
            ANY_TIME,
            "Save after so many seconds with so many changes, and on stopping. With a dir, dbfilename or snapshot, it starts as Redis's 3600 1 300 100 60 10000.");

    public static final Setting<Boolean> STOP_WRITES_ON_BGSAVE_ERROR = new Setting<>(
            "stop-writes-on-bgsave-error",
            Syntax.YES_NO,
            "yes",
            ANY_TIME,
            "Refuse writes while saving at the save points fails.");

    public static final Setting<Boolean> RDBCOMPRESSION =
            new Setting<>("rdbcompression", Syntax.YES_NO, "yes", ANY_TIME, "Compress longer strings in snapshots.");

    public static final Setting<Boolean> APPENDONLY = new Setting<>(
            "appendonly", Syntax.YES_NO, "no", ANY_TIME, "Append every write to the AOF, and start from that.");

    public static final Setting<String> APPENDDIRNAME = new Setting<>(
            "appenddirname", Syntax.FILE_NAME, "appendonlydir", AT_START, "The directory of the AOF, within dir.");

    public static final Setting<String> APPENDFILENAME = new Setting<>(
            "appendfilename", Syntax.FILE_NAME, "appendonly.aof", AT_START, "How the names of the AOF's files begin.");

    public static final Setting<FsyncPolicy> APPENDFSYNC = new Setting<>(
            "appendfsync",
            Syntax.choice(FsyncPolicy.values()),
            "everysec",
            ANY_TIME,
            "When the AOF is forced to disk; with always, before each reply.");

    public static final Setting<Integer> AUTO_AOF_REWRITE_PERCENTAGE = new Setting<>(
            "auto-aof-rewrite-percentage",
            Syntax.integer(0, Integer.MAX_VALUE),
            "100",
            ANY_TIME,
            "Rewrite the AOF when it has grown by this much; 0 is never.");

    public static final Setting<Long> AUTO_AOF_REWRITE_MIN_SIZE = new Setting<>(
            "auto-aof-rewrite-min-size",
            Syntax.memory(0, Long.MAX_VALUE),
            "67108864",
            ANY_TIME,
            "Do not rewrite an AOF smaller than this.");

    public static final Setting<Long> MAXMEMORY = new Setting<>(
            "maxmemory",
            Syntax.memory(0, Long.MAX_VALUE),
            "0",
            ANY_TIME,
            "Evict keys, or refuse writes, when the data takes more than this; 0 is no limit.");
    public static final Setting<EvictionPolicy> MAXMEMORY_POLICY = new Setting<>(
            "maxmemory-policy",
            Syntax.choice(EvictionPolicy.values()),
            "noeviction",
            ANY_TIME,
            "Which keys are evicted.");
    public static final Setting<Integer> MAXMEMORY_SAMPLES = new Setting<>(
            "maxmemory-samples",
            Syntax.integer(1, 64),
            "5",
            ANY_TIME,
            "How many keys are looked at for each that is evicted.");
    public static final Setting<Integer> LFU_LOG_FACTOR = new Setting<>(
            "lfu-log-factor",
            Syntax.integer(0, Integer.MAX_VALUE),
            "10",
            ANY_TIME,
            "How slowly a key's counter of uses grows.");
    public static final Setting<Integer> LFU_DECAY_TIME = new Setting<>(
            "lfu-decay-time",
            Syntax.integer(0, Integer.MAX_VALUE),
            "1",
            ANY_TIME,
            "The minutes in which an unused key's counter falls by one; 0 is never.");
    public static final Setting<String> LOGLEVEL = new Setting<>(
            "loglevel",
            Syntax.oneOf(List.of("debug", "verbose", "notice", "warning", "nothing")),
            "notice",
            ANY_TIME,
            "How much is logged.");
    public static final Setting<String> LOGFILE = new Setting<>(
            "logfile", Syntax.OPTIONAL_FILE, "", AT_START, "The file to add the log to, in place of standard output.");

    public static final Setting<Permission> ENABLE_DEBUG_COMMAND = new Setting<>(
            "enable-debug-command",
            Permission.SYNTAX,
            "no",
            AT_START,
            "Who may use DEBUG; local is clients on loopback.");

    public static final Setting<Permission> ENABLE_PROTECTED_CONFIGS = new Setting<>(
            "enable-protected-configs", Permission.SYNTAX, "no", AT_START, "Who may change dir and dbfilename.");

    public static final Setting<EventClasses> NOTIFY_KEYSPACE_EVENTS = new Setting<>(
            "notify-keyspace-events", EventClasses.SYNTAX, "", ANY_TIME, "Which changes to keys are published.");

    public static final Setting<Long> TRACKING_TABLE_MAX_KEYS = new Setting<>(
            "tracking-table-max-keys",
            Syntax.number(0, Long.MAX_VALUE),
            "1000000",
            ANY_TIME,
            "How many keys are remembered for clients' caches; 0 is no limit.");

    public static final Setting<Long> BUSY_REPLY_THRESHOLD = new Setting<>(
            "busy-reply-threshold",
            Syntax.number(0, Long.MAX_VALUE),
            "5000",
            ANY_TIME,
            "The milliseconds of a script after which clients get BUSY and it can be killed; 0 is never.");

    public static final Setting<Long> SLOWLOG_LOG_SLOWER_THAN = new Setting<>(
            "slowlog-log-slower-than",
            Syntax.number(-1, Long.MAX_VALUE),
            "10000",
            ANY_TIME,
            "The microseconds from which a command enters SLOWLOG; -1 is never.");

    public static final Setting<Long> SLOWLOG_MAX_LEN = new Setting<>(
            "slowlog-max-len", Syntax.number(0, Long.MAX_VALUE), "128", ANY_TIME, "How many commands SLOWLOG keeps.");

    public static final Setting<Long> LATENCY_MONITOR_THRESHOLD = new Setting<>(
            "latency-monitor-threshold",
            Syntax.number(0, Long.MAX_VALUE),
            "0",
            ANY_TIME,
            "The milliseconds from which LATENCY records a delay; 0 is never.");

    public static final Setting<Long> STREAM_IDMP_DURATION = new Setting<>(
            "stream-idmp-duration",
            Syntax.number(1, 86_400),
            "100",
            ANY_TIME,
            "The seconds for which a new stream remembers the message ids of idempotent producers.");

    public static final Setting<Long> STREAM_IDMP_MAXSIZE = new Setting<>(
            "stream-idmp-maxsize",
            Syntax.number(1, 10_000),
            "100",
            ANY_TIME,
            "The message ids that a new stream remembers for each idempotent producer.");

    public static final Setting<Long> STREAM_NODE_MAX_ENTRIES = new Setting<>(
            "stream-node-max-entries",
            Syntax.number(0, Long.MAX_VALUE),
            "100",
            ANY_TIME,
            "The entries in a node of a stream, which is the step of trimming with ~.");

    public static final Setting<Long> STREAM_NODE_MAX_BYTES = new Setting<>(
            "stream-node-max-bytes",
            Syntax.memory(0, Long.MAX_VALUE),
            "4096",
            ANY_TIME,
            "The bytes in a node of a stream.");

    public static final Setting<Long> HLL_SPARSE_MAX_BYTES = new Setting<>(
            "hll-sparse-max-bytes",
            Syntax.memory(0, Long.MAX_VALUE),
            "3000",
            ANY_TIME,
            "The size at which a HyperLogLog takes its dense form.");

    private static final List<Setting<?>> OWN = List.of(
            DIR,
            DBFILENAME,
            PORT,
            BIND,
            PROTECTED_MODE,
            DATABASES,
            RDBCHECKSUM,
            SALVAGE,
            REDIS_VERSION,
            AS_OF,
            READ_ONLY,
            SAVE,
            STOP_WRITES_ON_BGSAVE_ERROR,
            RDBCOMPRESSION,
            APPENDONLY,
            APPENDDIRNAME,
            APPENDFILENAME,
            APPENDFSYNC,
            AUTO_AOF_REWRITE_PERCENTAGE,
            AUTO_AOF_REWRITE_MIN_SIZE,
            MAXMEMORY,
            MAXMEMORY_POLICY,
            MAXMEMORY_SAMPLES,
            LFU_LOG_FACTOR,
            LFU_DECAY_TIME,
            LOGLEVEL,
            LOGFILE,
            ENABLE_DEBUG_COMMAND,
            ENABLE_PROTECTED_CONFIGS,
            NOTIFY_KEYSPACE_EVENTS,
            TRACKING_TABLE_MAX_KEYS,
            BUSY_REPLY_THRESHOLD,
            SLOWLOG_LOG_SLOWER_THAN,
            SLOWLOG_MAX_LEN,
            LATENCY_MONITOR_THRESHOLD,
            STREAM_IDMP_DURATION,
            STREAM_IDMP_MAXSIZE,
            STREAM_NODE_MAX_ENTRIES,
            STREAM_NODE_MAX_BYTES,
            HLL_SPARSE_MAX_BYTES);

    /** The settings that do something. */
    public static final List<Setting<?>> EFFECTIVE = Stream.of(
                    OWN, BackupDirectives.ALL, NetworkDirectives.ALL, ReplicationDirectives.ALL, ClusterDirectives.ALL)
            .flatMap(List::stream)
            .toList();

    public static final List<Setting<?>> SECRET =
            List.of(NetworkDirectives.REQUIREPASS, ReplicationDirectives.MASTERAUTH, ReplicationDirectives.MASTERUSER);

    public static final List<Setting<?>> ALL = Stream.of(EFFECTIVE, InertDirectives.TUNING, InertDirectives.FIXED)
            .flatMap(List::stream)
            .toList();

    private Directives() {}

    public static Optional<Setting<?>> named(String name) {
        return ALL.stream()
                .filter(setting -> setting.names().stream().anyMatch(name::equalsIgnoreCase))
                .findAny();
    }

    /** The name that was most likely meant by one that does not exist, if any is close. */
    static Optional<String> nearestTo(String name) {
        String typed = name.toLowerCase(Locale.ROOT);
        return ALL.stream()
                .map(Setting::name)
                .min(Comparator.comparingInt(known -> editDistance(typed, known)))
                .filter(known -> editDistance(typed, known) <= Math.max(2, known.length() / 3));
    }

    private static int editDistance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replacing = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replacing, Math.min(row[j], diagonal) + 1);
            }
        }
        return row[to.length()];
    }
}
