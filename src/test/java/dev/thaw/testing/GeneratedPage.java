package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A page of the manual that is made from the code. */
public final class GeneratedPage {
    private GeneratedPage() {}

    public static void assertCurrent(Path page, String content) throws IOException {
        if (Boolean.getBoolean("writeDocs")) {
            Files.writeString(page, content);
        }
        assertThat(page)
                .as("To bring it up to date, run this test with -DwriteDocs")
                .hasContent(content);
    }
}
