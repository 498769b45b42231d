package dev.thaw.module.sketch;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.Modules;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.resp.Request;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.value.OpaqueValue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Moves filters and sketches between a server, their stored form and their text. */
public final class Sketches {
    public static final String SAMPLE = "redisbloom-8.8.0";

    private static final int DUMP_FOOTER = 10;

    private Sketches() {}

    public static OpaqueValue stored(Session client, String key) {
        Bytes dump = client.call("DUMP " + key).content();
        return new OpaqueValue(
                client.call("TYPE " + key).text(),
                Header.BASELINE.version(),
                RdbType.MODULE_2,
                dump.slice(1, dump.length() - DUMP_FOOTER));
    }

    public static String content(Session client, String key) {
        return content(stored(client, key));
    }

    public static String content(OpaqueValue value) {
        return Modules.canonicalContentOf(value).orElseThrow().text();
    }

    public static OpaqueValue fixture(String type, String content) {
        return Modules.named(type).orElseThrow().valueOf(Bytes.of(content), MemoryBudget.UNLIMITED);
    }

    public static void restore(Session client, String key, OpaqueValue value) {
        client.send(Request.wordsOf("RESTORE", key, 0, DumpEncoder.of(value), "REPLACE"));
        client.expectNext("+OK");
    }

    /** The words item0, item1 and so on, of which the sample's filters are made. */
    public static String items(int count) {
        return IntStream.range(0, count).mapToObj(i -> "item" + i).collect(Collectors.joining(" "));
    }

    /** Copies a filter with SCANDUMP and LOADCHUNK. The prefix is BF or CF. */
    public static void copyInChunks(Session client, String prefix, String from, String to) {
        Reply chunk = client.call(prefix + ".SCANDUMP " + from + " 0");
        while (chunk.get(0).number() != 0) {
            client.send(Request.wordsOf(
                    prefix + ".LOADCHUNK",
                    to,
                    chunk.get(0).number(),
                    chunk.get(1).content()));
            client.expectNext("+OK");
            chunk = client.call(
                    prefix + ".SCANDUMP " + from + " " + chunk.get(0).number());
        }
    }
}
