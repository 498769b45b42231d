package dev.thaw.cli;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A tool that can be told which keys to take. */
abstract sealed class SelectingTool extends Tool permits InfoTool, ExportTool, ConvertTool, DiffTool {
    @Mixin
    FilterOptions filter = new FilterOptions();

    @Option(
            names = "--salvage",
            paramLabel = "yes|no",
            description = "Take the keys before any damage, and go on. Default: no.")
    Answer salvage = Answer.NO;

    @Override
    boolean salvages() {
        return salvage == Answer.YES;
    }
}
