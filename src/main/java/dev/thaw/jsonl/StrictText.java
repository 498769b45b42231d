package dev.thaw.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/** Decodes UTF-8 or UTF-16. It fails on a bad byte only after giving all the text before it, so that the line is known. */
final class StrictText extends Reader {
    private final InputStream in;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
    private final CharsetDecoder decoder;
    private final MemoryBudget budget;
    private boolean ended;

    StrictText(InputStream in, MemoryBudget budget) throws IOException {
        this.budget = budget;
        this.in = in;
        bytes.limit(in.readNBytes(bytes.array(), 0, 3));
        String start = Bytes.wrap(bytes.array(), 0, bytes.limit()).latin1();
        bytes.position(start.equals("\u00EF\u00BB\u00BF") ? 3 : 0);
        Charset charset = start.matches("(?s)(\\xFF\\xFE|\\xFE\\xFF|\\x00).*")
                ? StandardCharsets.UTF_16
                : start.indexOf(0) == 1 ? StandardCharsets.UTF_16LE : UTF_8;
        this.decoder = charset.newDecoder();
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        // The parser keeps the text for as long as a token goes on.
        budget.reserve((long) Character.BYTES * length);
        CharBuffer text = CharBuffer.wrap(target, offset, length);
        while (true) {
            CoderResult result = decoder.decode(bytes, text, ended);
            if (text.position() > offset) {
                return text.position() - offset;
            }
            if (result.isError()) {
                result.throwException();
            }
            if (ended) {
                return -1;
            }
            int count = in.read(bytes.compact().array(), bytes.position(), bytes.remaining());
            ended = count < 0;
            bytes.position(bytes.position() + Math.max(0, count)).flip();
        }
    }

    @Override
    public void close() {}
}
