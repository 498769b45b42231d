package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.bytes.Integers;
import dev.thaw.packed.BackLength;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.value.OpaqueValue;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a snapshot holds besides its keys. It fills up as the snapshot is read, and is complete only at the end. */
public final class Metadata {
    private static final Set<String> KNOWN_FIELDS = Set.of(
            ThawFields.VERSION,
            "redis-ver",
            "valkey-ver",
            "df-ver",
            "mvcc-tstamp",
            "ctime",
            "used-mem",
            "aof-preamble",
            "aof-base",
            "snapshot-id",
            "shard-id",
            "shard-count",
            "repl-stream-db");

    private final Map<String, Bytes> fields = new HashMap<>();
    private final List<Bytes> scripts = new ArrayList<>();
    private final List<Bytes> functionLibraries = new ArrayList<>();
    private final List<ModuleAux> moduleData = new ArrayList<>();
    private final Map<String, Long> opaqueValues = new TreeMap<>();
    private final Map<String, Long> dropped = new TreeMap<>();
    private final Set<String> warnings = new CopyOnWriteArraySet<>(); // The thread that unpacks may warn too.
    private final BitSet recordIds = new BitSet();
    private final Set<BackLength> boundaryEntries = EnumSet.noneOf(BackLength.class);
    private final Set<String> hiddenData = new TreeSet<>();
    private @Nullable Header header;
    private ChecksumStatus checksum = ChecksumStatus.ABSENT;
    private Packaging packaging = Packaging.ONE_FILE;
    private boolean wrapped;
    private long length;
    private Sequel sequel = Sequel.NOTHING;
    private long emptyKeys;

    public int version() {
        return header == null ? 0 : header.version();
    }

    /** The RDB header, which JSON Lines do not have. */
    public Optional<Header> header() {
        return Optional.ofNullable(header);
    }

    public String format() {
        if (packaging == Packaging.AOF) {
            return "AOF format";
        }
        return header == null ? "JSON Lines" : "format version " + header.version();
    }

    public Packaging packaging() {
        return packaging;
    }

    public void setPackaging(Packaging packaging) {
        this.packaging = packaging;
    }

    /** Makes what was known of an AOF's base describe the state after the replay. Its keys are to be counted afresh. */
    public void setReplayed(Optional<Instant> time, List<Bytes> scriptsNow, List<Bytes> librariesNow) {
        packaging = Packaging.AOF;
        sequel = Sequel.NOTHING;
        time.ifPresent(last -> fields.put("ctime", Bytes.of(last.getEpochSecond())));
        List.of("aof-base", "aof-preamble", "used-mem").forEach(fields::remove);
        opaqueValues.clear();
        scripts.clear();
        scripts.addAll(scriptsNow);
        functionLibraries.clear();
        functionLibraries.addAll(librariesNow);
    }

    /** Takes in the findings and counts of another shard of the same data set, but not its scripts and the like. */
    public void addFindingsOf(Metadata shard) {
        warnings.addAll(shard.warnings);
        shard.opaqueValues.forEach((type, count) -> opaqueValues.merge(type, count, Long::sum));
        shard.dropped.forEach((what, count) -> dropped.merge(what, count, Long::sum));
        recordIds.or(shard.recordIds);
        boundaryEntries.addAll(shard.boundaryEntries);
        hiddenData.addAll(shard.hiddenData);
        emptyKeys += shard.emptyKeys;
        checksum = shard.checksum == ChecksumStatus.VERIFIED ? checksum : shard.checksum;
    }

    /** Whether the input is anything but bare RDB data: compressed, a captured full sync, or JSON Lines. */
    public boolean isWrapped() {
        return wrapped;
    }

    public ChecksumStatus checksum() {
        return checksum;
    }

    /** The opcodes and value types that occur in the snapshot. */
    public IntStream recordIds() {
        return recordIds.stream();
    }

    /** The forms in which the snapshot stores listpack entries of the sizes at which servers differ. */
    public Set<BackLength> boundaryEntries() {
        return Collections.unmodifiableSet(boundaryEntries);
    }

    /** The kinds of data that are in Thaw's aux fields, which other servers ignore. */
    public Set<String> hiddenData() {
        return Collections.unmodifiableSet(hiddenData);
    }

    /** The server that wrote the snapshot, by its own account. */
    public Optional<String> producer() {
        String family = fields.containsKey("mvcc-tstamp") ? "KeyDB " : "Redis ";
        return text("df-ver")
                .map(release -> "Dragonfly " + release.replace("df-v", ""))
                .or(() -> text(ThawFields.VERSION).map(release -> "Thaw " + release))
                .or(() -> text("valkey-ver").map(release -> "Valkey " + release))
                .or(() -> text("redis-ver").map(release -> family + release));
    }

    public Optional<Instant> createdAt() {
        return number("ctime")
                .filter(seconds -> seconds > 0 && seconds < 1L << 40)
                .map(Instant::ofEpochSecond);
    }

    /** The bytes of memory that the server was using. */
    public Optional<Long> usedMemory() {
        return number("used-mem");
    }

    /** The database in which a replication stream goes on after this snapshot. */
    public int selectedDatabase() {
        return number("repl-stream-db")
                .filter(db -> db >= 0 && db < Integer.MAX_VALUE)
                .orElse(0L)
                .intValue();
    }

    public boolean isPartOfAof() {
        return number("aof-preamble").or(() -> number("aof-base")).orElse(0L) != 0;
    }

    /** The offset at which the snapshot ends. In an AOF with an RDB preamble, the commands begin there. */
    public long length() {
        return length;
    }

    public Sequel sequel() {
        return sequel;
    }

    public List<Bytes> scripts() {
        return Collections.unmodifiableList(scripts);
    }

    public List<Bytes> functionLibraries() {
        return Collections.unmodifiableList(functionLibraries);
    }

    public List<ModuleAux> moduleData() {
        return Collections.unmodifiableList(moduleData);
    }

    /** How many values of each type were kept without being understood. */
    public Map<String, Long> opaqueValues() {
        return Collections.unmodifiableMap(opaqueValues);
    }

    /** What was left out, named in the plural, with the number of records. */
    public Map<String, Long> dropped() {
        return Collections.unmodifiableMap(dropped);
    }

    /** Sentences for the user about what may be amiss. */
    public Set<String> warnings() {
        return Collections.unmodifiableSet(warnings);
    }

    /** Sentences for the user on all that was left out or is in doubt. */
    public List<String> findings() {
        List<String> findings = new ArrayList<>(warnings);
        if (!dropped.isEmpty()) {
            findings.add("Dropped what Thaw has no place for: " + Figures.tally(dropped) + ".");
        }
        if (emptyKeys > 0) {
            findings.add("Skipped " + Figures.count(emptyKeys, "key") + " holding an empty collection.");
        }
        return findings;
    }

    /** How many keys were skipped for holding a collection with nothing in it. */
    public long emptyKeys() {
        return emptyKeys;
    }

    void setFraming(Header header, boolean wrapped) {
        this.header = header;
        this.wrapped = wrapped;
    }

    public void setJsonLines() {
        wrapped = true;
    }

    void setChecksum(ChecksumStatus checksum) {
        this.checksum = checksum;
    }

    void noteBoundaryEntry(BackLength form) {
        boundaryEntries.add(form);
    }

    void noteHiddenData(String what) {
        hiddenData.add(what);
    }

    void noteRecord(int id) {
        recordIds.set(id);
    }

    public void addScript(Bytes source) {
        scripts.add(source);
    }

    void setEnd(long length, Sequel sequel) {
        this.length = length;
        this.sequel = sequel;
    }

    void addField(Bytes name, Bytes value) {
        String lowerCase = name.latin1().toLowerCase(Locale.ROOT);
        if (lowerCase.equals("lua")) {
            scripts.add(value);
        } else if (KNOWN_FIELDS.contains(lowerCase)) {
            fields.putIfAbsent(lowerCase, value);
        }
    }

    public void addFunctionLibrary(Bytes source) {
        functionLibraries.add(source);
    }

    public void addModuleData(ModuleAux data) {
        moduleData.add(data);
    }

    public void count(Entry entry) {
        if (entry.value() instanceof OpaqueValue opaque) {
            countOpaque(opaque.typeName());
        }
    }

    void countOpaque(String typeName) {
        opaqueValues.merge(typeName, 1L, Long::sum);
    }

    void countDropped(String what) {
        dropped.merge(what, 1L, Long::sum);
    }

    public void warn(String sentence) {
        warnings.add(sentence);
    }

    void countEmptyKey() {
        emptyKeys++;
    }

    /** An aux field's value, made safe to print. */
    public Optional<String> text(String name) {
        return Optional.ofNullable(fields.get(name))
                .map(value -> value.latin1().matches("[\\w.+-]{1,40}") ? value.latin1() : value.toString());
    }

    public Optional<Long> number(String name) {
        return Integers.parse(fields.getOrDefault(name, Bytes.EMPTY)).stream()
                .boxed()
                .findAny();
    }
}
