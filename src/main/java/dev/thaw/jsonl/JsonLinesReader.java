package dev.thaw.jsonl;

import static dev.thaw.packed.MalformedDataException.require;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.KeyReader;
import dev.thaw.rdb.Location;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.ValueBuilder;
import dev.thaw.rdb.dialect.ModuleData;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.value.ModuleContents;
import dev.thaw.value.Type;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a snapshot in the form that {@link JsonLinesWriter} gives, or that a person has typed. docs/json-lines.md describes it. */
public final class JsonLinesReader implements KeyReader {
    // What may precede the first object: a byte-order mark, white space and comments. The zero bytes are those of
    // UTF-16.
    private static final Pattern START =
            Pattern.compile("(?:\\xEF\\xBB\\xBF|\\xFF\\xFE|\\xFE\\xFF)?(?:[\\s\\x00]++|[#/][^\\n]*+)*+(\\{|\\z)");
    private static final Set<String> KEY_FIELDS = Set.of(
            "db",
            "key",
            "type",
            "expires_at",
            "ttl",
            "value",
            "member_expiry",
            "dump",
            "content",
            "idle_seconds",
            "frequency");
    // A JSON document may have 128 levels of its own.
    static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxNestingDepth(130)
                    .build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_YAML_COMMENTS)
            .build();

    private final Path file;
    private final Metadata metadata;
    private final LongLists longLists;
    private final MemoryBudget budget;
    private final ModuleContents modules;
    private final JsonParser parser;
    private final Instant openedAt;

    public JsonLinesReader(Path file, InputStream text, Metadata metadata, ReadOptions options) throws IOException {
        this.file = file;
        this.metadata = metadata;
        this.longLists = options.longLists();
        this.budget = options.budget();
        this.modules = options.modules();
        this.openedAt = Instant.ofEpochMilli(options.clock().millis());
        this.parser = JSON.createParser(new StrictText(text, budget));
        metadata.setJsonLines();
    }

    /** Whether a file starts like JSON Lines. One with nothing but white space counts only if its name says so. */
    public static boolean recognises(Path file, Bytes start) {
        Matcher found = START.matcher(start.latin1());
        return found.lookingAt()
                && (!found.group(1).isEmpty() || file.toString().matches(".*\\.jsonl(\\.\\w+)?"));
    }

    @Override
    public Optional<Entry> next() throws IOException, SnapshotException {
        Location start = null;
        try {
            while (parser.nextToken() != null) {
                start = lineOf(parser.currentTokenLocation());
                Optional<Entry> entry = readLine(start);
                if (entry.isPresent()) {
                    return entry;
                }
                start = null;
            }
            return Optional.empty();
        } catch (MalformedDataException wrong) {
            throw refusal(start, requireNonNull(wrong.getMessage()));
        } catch (CharacterCodingException notText) {
            throw refusal(start, "it is neither UTF-8 nor UTF-16 with a byte-order mark");
        } catch (JsonProcessingException malformed) {
            String reason =
                    malformed.getOriginalMessage().replaceAll("(?s)(: | \\(start marker| \\(for ).*|\\p{Cc}", "");
            throw refusal(start, "it is not valid JSON (" + reason.substring(0, Math.min(reason.length(), 100)) + ")");
        }
    }

    private Optional<Entry> readLine(Location at) throws IOException {
        require(parser.currentToken() == JsonToken.START_OBJECT, "it is not a JSON object");
        long from = parser.currentTokenLocation().getCharOffset();
        ValueBuilder value = new ValueBuilder(metadata, longLists, budget);
        Map<String, Json> fields = new LinkedHashMap<>();
        boolean streamed = false;
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            boolean isArray = parser.nextToken() == JsonToken.START_ARRAY;
            if (isArray && name.equals("value") && new Json(fields).get("type").is("list")) {
                streamed = true;
                value.begin(Type.LIST);
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    value.listElement(Json.read(parser, budget).bytes());
                }
            } else {
                fields.put(name, Json.read(parser, budget));
            }
        }
        Json line = new Json(fields);
        budget.reserve(line.costOfDecoding());
        if (readExtra(line)) {
            return Optional.empty();
        }
        line.allowOnly(KEY_FIELDS);
        Bytes key = line.require("key").bytes();
        if (!streamed) {
            JsonValues.read(line, value, modules, budget);
        }
        JsonValues.readMemberExpiry(line.get("member_expiry"), value);

        Json frequency = line.get("frequency");
        Entry entry = new Entry(
                (int) line.get("db").numberOr(0, Integer.MAX_VALUE - 1),
                key,
                value.result(),
                expiryOf(line),
                Duration.ofSeconds(line.get("idle_seconds").numberOr(0, Long.MAX_VALUE)),
                frequency.isNull() ? OptionalInt.empty() : OptionalInt.of((int) frequency.numberOr(0, 255)),
                at,
                parser.currentLocation().getCharOffset() - from,
                value.spilled());
        require(!entry.value().isEmptyCollection(), "a collection is empty, which a key cannot hold");
        metadata.count(entry);
        return Optional.of(entry);
    }

    private Optional<Instant> expiryOf(Json line) {
        Json time = line.get("expires_at");
        Json ttl = line.get("ttl");
        require(time.isNull() || ttl.isNull(), "it has both \"expires_at\" and \"ttl\"");
        if (!ttl.isNull()) {
            return Optional.of(openedAt.plus(ttl.duration()));
        }
        return time.isNull() ? Optional.empty() : Optional.of(Instant.ofEpochMilli(time.instant()));
    }

    private boolean readExtra(Json line) throws IOException {
        for (String name : List.of("function", "script", "module_data")) {
            if (!line.get(name).isNull()) {
                line.allowOnly(Set.of(name));
                Bytes content = line.get(name).bytes();
                switch (name) {
                    case "function" -> metadata.addFunctionLibrary(content);
                    case "script" -> metadata.addScript(content);
                    default -> metadata.addModuleData(ModuleData.readAux(ThawFields.inputOf(content, budget)));
                }
                return true;
            }
        }
        return false;
    }

    private SnapshotException refusal(@Nullable Location start, String cause) {
        return SnapshotException.damaged(
                start == null ? lineOf(parser.currentLocation()) : start, null, cause, "correct that line");
    }

    private Location lineOf(JsonLocation place) {
        return new Location(file, Location.Unit.LINES, place.getLineNr());
    }
}
