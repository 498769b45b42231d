package dev.thaw.module.timeseries;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.command.Family;
import dev.thaw.jsonl.Json;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.ModuleType;
import dev.thaw.value.OpaqueValue;
import java.io.IOException;
import java.util.List;

/** RedisTimeSeries's type. */
public final class TimeSeriesType extends ModuleType<Series> {
    public static final TimeSeriesType INSTANCE = new TimeSeriesType();
    static final String NAME = "TSDB-TYPE";

    private TimeSeriesType() {
        super(NAME, "timeseries", Series.class);
    }

    @Override
    public List<Family> families() {
        return List.of(DefinitionCommands.FAMILY, SampleCommands.FAMILY, ReadCommands.FAMILY, QueryCommands.FAMILY);
    }

    @Override
    protected Series decode(OpaqueValue stored, MemoryBudget budget) throws IOException {
        return SeriesCodec.read(stored, budget);
    }

    @Override
    protected void describe(Series series, JsonGenerator out) throws IOException {
        SeriesText.write(series, out);
    }

    @Override
    protected Series parse(Json content, MemoryBudget budget) {
        return SeriesText.read(content, budget);
    }
}
