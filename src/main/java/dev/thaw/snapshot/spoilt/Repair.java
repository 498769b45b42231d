package dev.thaw.snapshot.spoilt;

import java.io.InputStream;

/** A guess at how to undo a mishap. A stream that finds the guess wrong throws a MalformedDataException. */
interface Repair {
    InputStream undo(InputStream spoilt);
}
