package dev.thaw.lua.tree;

/** A variable that functions share. */
final class Cell {
    Object value;

    Cell(Object value) {
        this.value = value;
    }
}
