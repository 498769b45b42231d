package dev.thaw.jsonl;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.DumpPayload;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.value.ModuleContents;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.Value;

/** A line whose value is given as a DUMP payload, or is of a type that is stored opaque. */
record ModuleLine(Json line, ModuleContents modules, MemoryBudget budget) {
    Value value() {
        Json value = line.get("value");
        Json content = line.get("content");
        if (!line.get("dump").isNull()) {
            require(value.isNull(), "it has both a value and a dump");
            return restored(content);
        }
        require(value.isNull() || content.isNull(), "it has both a value and a content");
        String type = line.require("type").text();
        if (type.equals(JsonModule.TYPE_NAME) && value.isBytes()) {
            return JsonModule.valueOf(value.bytes());
        }
        return modules.valueOf(type, (value.isNull() ? content : value).toText(), budget)
                .orElseThrow(
                        () -> new MalformedDataException(
                                "the type " + Bytes.of(type)
                                        + " is none of string, list, set, hash, zset and stream, nor another that Thaw can make, such as json"));
    }

    // The dump is what counts, so a content that has been edited beside it would be lost in silence.
    private Value restored(Json content) {
        Value value = DumpPayload.check(line.get("dump").bytes())
                .orElseThrow(() -> new MalformedDataException("the version or checksum of its dump is wrong"))
                .value(budget);
        if (!content.isNull() && value instanceof OpaqueValue opaque) {
            modules.contentOf(opaque, budget)
                    .ifPresent(dumped -> require(
                            Json.parse(dumped, budget).isLike(content),
                            "its content is not that of its dump, so one of the two must go"));
        }
        return value;
    }
}
