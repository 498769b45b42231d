package dev.thaw.snapshot.spoilt;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.packed.MalformedDataException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** The bytes that a text was made from, by a decoder that took each for one character of a code page. */
final class CodePageBytes extends PiecewiseInput {
    private static final short NO_BYTE = -1;
    private static final char UNDEFINED = '\uFFFD';

    private final Reader text;
    private final short[] byteOf = new short[Character.MAX_VALUE + 1];
    private final char[] characters = new char[PIECE_SIZE];
    private final byte[] restored = new byte[PIECE_SIZE];

    CodePageBytes(InputStream in, Charset saved, Charset page) {
        this.text = new InputStreamReader(in, saved.newDecoder());
        Arrays.fill(byteOf, NO_BYTE);
        for (short value = 0; value < 256; value++) {
            char character = new String(new byte[] {(byte) value}, page).charAt(0);
            // Windows and browsers give a byte that the page leaves undefined the code point of the same number.
            byteOf[character == UNDEFINED ? value : character] = value;
        }
    }

    /** Latin-1, Windows's Western page, and the pages of its consoles in America and Europe. */
    static Stream<Charset> commonPages() {
        return Stream.of("ISO-8859-1", "windows-1252", "IBM437", "IBM850", "IBM852", "IBM866")
                .filter(Charset::isSupported)
                .map(Charset::forName);
    }

    @Override
    Optional<ByteBuffer> nextPiece() throws IOException {
        int count;
        try {
            count = text.read(characters);
        } catch (CharacterCodingException notText) {
            throw new MalformedDataException("it is not text throughout");
        }
        for (int i = 0; i < count; i++) {
            short value = byteOf[characters[i]];
            require(value != NO_BYTE, "a character is not in the code page");
            restored[i] = (byte) value;
        }
        return count < 0 ? Optional.empty() : Optional.of(ByteBuffer.wrap(restored, 0, count));
    }
}
