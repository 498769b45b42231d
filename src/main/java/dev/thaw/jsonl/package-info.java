/**
 * JSON Lines, the text form of a snapshot. Begin with {@link dev.thaw.jsonl.JsonLinesReader} or
 * {@link dev.thaw.jsonl.JsonLinesWriter}. Knows no files.
 */
@NullMarked
package dev.thaw.jsonl;

import org.jspecify.annotations.NullMarked;
