package dev.thaw.module;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.ModuleData;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.resp.Request;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.value.OpaqueValue;
import java.util.List;

/** What the fuzz target of each type's decoder does with its input. */
public final class DecoderFuzzing {
    private static final MemoryBudget SMALL = bytes -> {
        if (bytes > 8 << 20) {
            throw NoRoomException.forWork();
        }
    };

    private final ModuleType<?> type;
    private final List<String> commands;
    private final Session client = TestEngine.withHeap(64 << 20, "--save=").connect();

    /** The commands are run on whatever decodes, under the key {@code k}. */
    public DecoderFuzzing(ModuleType<?> type, String... commands) {
        this.type = type;
        this.commands = List.of(commands);
    }

    /** The input is the encoding version in one byte, and then the tagged fields with their end mark. */
    public void run(byte[] input) {
        if (input.length > 0) {
            Bytes payload = RdbOutput.collect(
                    false,
                    out -> out.writeLength(ModuleData.idOf(type.typeName(), input[0] & 0x0F))
                            .writeRaw(Bytes.wrap(input).slice(1)));
            run(new OpaqueValue(type.typeName(), Header.BASELINE.version(), RdbType.MODULE_2, payload));
        }
    }

    /** Whatever decodes must encode to the same content, and break no command. */
    public void run(OpaqueValue stored) {
        try {
            type.tryDecode(stored, SMALL).ifPresent(value -> {
                value.markChanged();
                assertThat(type.contentOf(value.asStored(), SMALL)).isEqualTo(type.contentOf(stored, SMALL));
                client.send(Request.wordsOf("RESTORE", "k", 0, DumpEncoder.of(value), "REPLACE"));
                assertThat(client.receive().text()).matches("OK|OOM.*");
                commands.forEach(command ->
                        assertThat(client.call(command).toString()).as(command).doesNotContain("internal error"));
            });
        } catch (NoRoomException tooLarge) {
            // A refusal is a sound answer.
        }
    }
}
