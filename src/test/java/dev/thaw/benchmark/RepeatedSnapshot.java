package dev.thaw.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.rdb.encoding.Crc64;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a snapshot that holds another's keys several times over. It joins DUMP payloads, so no server has to hold the result. */
final class RepeatedSnapshot {
    private static final int PAYLOAD_TRAILER = 10;
    private static final int RESIZE_DB = 0xFB;
    private static final int EXPIRE_MILLIS = 0xFC;
    private static final int SELECT_DB = 0xFE;
    private static final int END_OF_FILE = 0xFF;
    private static final int LENGTH_OF_32_BITS = 0x80;

    /** The payload, in Latin-1, is: type | value | version (2 bytes) | checksum (8 bytes). */
    private record Dumped(String key, long deadline, String payload) {
        boolean expires() {
            return deadline >= 0;
        }
    }

    private final OutputStream out;
    private long checksum;

    private RepeatedSnapshot(OutputStream out) {
        this.out = out;
    }

    /** The first copy keeps the names of the keys; the others put {@code 1/}, {@code 2/} and so on before them. */
    static void write(Path source, int copies, Path target) throws IOException {
        List<Dumped> keys = dump(source);
        Path unfinished = target.resolveSibling("unfinished.rdb");
        try (InputStream in = Files.newInputStream(source);
                OutputStream out = new BufferedOutputStream(Files.newOutputStream(unfinished), 1 << 20)) {
            new RepeatedSnapshot(out).write(in.readNBytes("REDIS0010".length()), keys, copies);
        }
        Files.move(unfinished, target);
    }

    private void write(byte[] signature, List<Dumped> keys, int copies) throws IOException {
        put(signature, 0, signature.length);
        put(SELECT_DB);
        put(0);
        put(RESIZE_DB);
        putLength(copies * keys.size());
        putLength(copies * (int) keys.stream().filter(Dumped::expires).count());
        for (int copy = 0; copy < copies; copy++) {
            for (Dumped key : keys) {
                putRecord(copy == 0 ? "" : copy + "/", key);
            }
        }
        put(END_OF_FILE);
        putLittleEndian(checksum);
    }

    private static List<Dumped> dump(Path source) {
        List<Dumped> keys = new ArrayList<>();
        try (ServerProcess server = ServerProcess.redis(source.getParent());
                RespClient client = server.connect()) {
            String cursor = "0";
            do {
                Reply page = client.call("SCAN " + cursor + " COUNT 500");
                List<String> names =
                        page.get(1).items().stream().map(Reply::text).toList();
                client.sendRaw(names.stream()
                        .map(name -> "PEXPIRETIME " + name + "\r\nDUMP " + name + "\r\n")
                        .collect(Collectors.joining()));
                for (String name : names) {
                    keys.add(new Dumped(
                            name,
                            client.receive().number(),
                            client.receive().content().latin1()));
                }
                cursor = page.get(0).text();
            } while (!cursor.equals("0"));
            assertThat(keys.size()).isEqualTo(client.call("DBSIZE").number());
        }
        return keys;
    }

    private void putRecord(String prefix, Dumped key) throws IOException {
        if (key.expires()) {
            put(EXPIRE_MILLIS);
            putLittleEndian(key.deadline());
        }
        byte[] name = (prefix + key.key()).getBytes(ISO_8859_1);
        byte[] payload = key.payload().getBytes(ISO_8859_1);
        put(payload[0]);
        putLength(name.length);
        put(name, 0, name.length);
        put(payload, 1, payload.length - PAYLOAD_TRAILER);
    }

    private void putLength(int length) throws IOException {
        if (length < 64) {
            put(length);
        } else {
            put(LENGTH_OF_32_BITS);
            put(ByteBuffer.allocate(Integer.BYTES).putInt(length).array(), 0, Integer.BYTES);
        }
    }

    private void putLittleEndian(long value) throws IOException {
        put(ByteBuffer.allocate(Long.BYTES).putLong(Long.reverseBytes(value)).array(), 0, Long.BYTES);
    }

    private void put(int octet) throws IOException {
        put(new byte[] {(byte) octet}, 0, 1);
    }

    private void put(byte[] bytes, int from, int to) throws IOException {
        checksum = Crc64.update(checksum, bytes, from, to);
        out.write(bytes, from, to - from);
    }
}
