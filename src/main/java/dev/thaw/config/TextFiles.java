package dev.thaw.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.bytes.LittleEndian;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads text that a person saved: UTF-8, or UTF-16 where a byte-order mark says so, with any line ending. */
public final class TextFiles {
    private static final int MAX_SIZE = 1 << 20;

    private TextFiles() {}

    public static String read(Path file) throws SettingsException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_SIZE + 1);
            if (bytes.length > MAX_SIZE) {
                throw new SettingsException(file + " is over 1 MB, too large for a configuration; check the path.");
            }
            String text =
                    charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            if (text.indexOf('\0') >= 0) {
                throw new CharacterCodingException();
            }
            return text.replace("\uFEFF", "").replaceAll("\r+\n|\r", "\n");
        } catch (CharacterCodingException notText) {
            throw new SettingsException(file + " is not UTF-8 text; save it as UTF-8.");
        } catch (NoSuchFileException missing) {
            throw new SettingsException("There is no file " + file + "; check the path.");
        } catch (IOException unreadable) {
            throw new SettingsException("Cannot read " + file + "; check that it is a file that this user may read.");
        }
    }

    private static Charset charsetOf(byte[] bytes) {
        long mark = bytes.length < 2 ? 0 : LittleEndian.getUnsigned(bytes, 0, 2);
        return mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : UTF_8;
    }
}
