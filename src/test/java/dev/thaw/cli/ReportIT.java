package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Prerequisites;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The page of {@code info --html}, in a real browser. */
class ReportIT extends ToolFixture {
    private static final String HOSTILE = "</script><img src=x onerror=document.title='owned'>";

    @Test
    void itZoomsSortsAndShowsKeysAsText() {
        String lines = IntStream.range(0, 50)
                .mapToObj(i -> "{\"key\": \"shop:" + (i < 40 ? "cart:" : "order:") + i + "\", \"value\": \""
                        + "v".repeat(i) + "\"}\n")
                .collect(Collectors.joining());
        Path page = directory.resolve("report.html");
        run(
                        "info",
                        file(
                                "a.jsonl",
                                lines + "{\"key\": \"" + HOSTILE + "\", \"value\": \"" + "v".repeat(900) + "\"}"),
                        "--html",
                        page)
                .succeeded();
        ChromeDriver browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Prerequisites.program("chromedriver")))
                        .build(),
                new ChromeOptions()
                        .setBinary(Prerequisites.program("chromium"))
                        .addArguments(
                                "--headless",
                                "--no-sandbox",
                                "--disable-dev-shm-usage",
                                "--disable-background-networking",
                                "--window-size=1200,900"));
        try {
            browser.get(page.toUri().toString());
            assertThat(browser.getTitle()).endsWith("a.jsonl");
            assertThat(browser.findElements(By.tagName("img"))).isEmpty();
            assertThat(texts(browser, "#largest_keys td:nth-child(2)")).startsWith(HOSTILE, "shop:order:49");

            assertThat(browser.findElements(By.cssSelector(".tile > *")))
                    .extracting(label -> label.getCssValue("text-overflow"))
                    .containsOnly("ellipsis");

            browser.findElement(By.cssSelector(".zooms")).click();
            assertThat(texts(browser, ".tile b")).containsExactly("shop:cart:", "shop:order:");
            browser.findElement(By.cssSelector("#path button")).click();
            assertThat(texts(browser, ".tile b")).first().asString().startsWith("shop: ");

            browser.findElement(By.cssSelector("#largest_keys th:last-child button"))
                    .click();
            assertThat(texts(browser, "#largest_keys td:nth-child(2)")).endsWith("shop:order:49", HOSTILE);
        } finally {
            browser.quit();
        }
    }

    private static List<String> texts(ChromeDriver browser, String selector) {
        return browser.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }
}
