package io.github.camelrfid.gateway.http;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Download;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.gateway.testing.Chromium;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the gateway's web page in Chromium. */
@Tag("slow")
class StatusPageBrowserTest {
    /** Returns whether a pixel of the chart has the colour of a CSS variable. */
    private static final String HAS_COLOUR = """
            (variable) => {
              const canvas = document.querySelector('#chart canvas');
              const hex = getComputedStyle(canvas).getPropertyValue(variable).trim();
              const colour = [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
              const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
              return data.some((unused, i) => i % 4 === 0 && colour.every((part, k) => Math.abs(data[i + k] - part) < 3));
            }""";

    private Chromium chromium;
    private HttpServerFixture server;

    @BeforeEach
    void start() throws IOException {
        server = new HttpServerFixture();
        chromium = Chromium.shared();
    }

    @AfterEach
    void stop() {
        server.close();
        if (chromium != null) {
            assertThat(chromium.closePages()).isEmpty();
        }
    }

    @Test
    void tenThousandTagsArePagedSearchedAndExportedByKeyboard() throws IOException {
        IntStream.range(0, 10_000).forEach(n -> server.site.put(FakeSite.sgtin(n), n < 30 ? "dock" : "shelf"));
        Page page = open("", new Browser.NewContextOptions());
        Locator tags = page.locator("#tags");

        assertThat(tags).containsText("1–25 of 10,000");
        assertThat(tags.locator("tbody tr")).hasCount(25);
        button(page, "dock 30").press("Enter");
        assertThat(tags).containsText("1–25 of 30");
        button(page, "Next").press("Enter");
        assertThat(tags).containsText("26–30 of 30");
        button(page, "Previous").press("Enter");
        assertThat(tags).containsText("1–25 of 30");

        page.keyboard().type("/(21)6789");
        assertThat(tags).containsText("No tag in dock matches “(21)6789”");
        button(page, "All zones 10,000").press("Enter");
        assertThat(tags.locator("tbody tr")).containsText(new String[] {"(01)80614141123458(21)6789"});
        assertThat(tags).containsText("1 matching tag");
        Download csv = page.waitForDownload(() -> page.getByText("Export CSV").press("Enter"));
        assertThat(Files.readAllLines(csv.path())).hasSize(2).last().asString().contains("\"'80614141123458\"");

        Locator link = tags.getByText(FakeSite.SGTIN);
        link.press("Enter");
        assertThat(page.locator("#detail-title")).isFocused();
        assertThat(page.url()).contains("tag=" + FakeSite.SGTIN);
        page.keyboard().press("Escape");
        assertThat(link).isFocused();
        page.goBack();
        assertThat(page.locator("#detail")).containsText("In shelf");
        assertThat(page.locator("body").ariaSnapshot())
                .as("Each control has an accessible name")
                .doesNotContainPattern("(?m)- (button|link|searchbox|img)( \\[.*)?:?$");
    }

    @Test
    void aLinkToATagShowsItsSignalForEachAntennaWithItsEvents() {
        long now = System.currentTimeMillis();
        server.site.put(FakeSite.SGTIN, "shelf");
        for (int age = 40; age > 10; age--) {
            server.http.onRead("dock-1", FakeSite.read(FakeSite.SGTIN, 1, -30 - age), now - age * 1000L);
            server.http.onRead("dock-1", FakeSite.read(FakeSite.SGTIN, 2, age - 90), now - age * 1000L);
        }
        Page page = open("?tag=" + FakeSite.SGTIN, new Browser.NewContextOptions());
        button(page, "5 min").click();

        assertThat(page.locator("#antennas li")).containsText(new Pattern[] {
            Pattern.compile("antenna 1.*best −41", Pattern.DOTALL),
            Pattern.compile("antenna 2.*best −50", Pattern.DOTALL)
        });
        awaitColourInChart(page, "--series-0");
        awaitColourInChart(page, "--series-1");
        assertThat(page.evaluate(HAS_COLOUR, "--good")).isEqualTo(false);

        server.http.onEvent(FakeSite.readEvent(FakeSite.SGTIN).arrived("shelf"));
        server.http.onRead("gate", FakeSite.read(FakeSite.SGTIN, 3, -44), System.currentTimeMillis());

        awaitColourInChart(page, "--good");
        assertThat(page.locator("#antennas")).containsText("gate · antenna 3");
        assertThat(page.locator("#detail")).containsText("Arrived in shelf");
        assertThat(page.locator("#events")).containsText("Arrived in shelf");

        page.navigate(server.http.url() + "?tag=nonsense");
        assertThat(page.locator("#detail")).containsText("This is not a tag id");
    }

    @Test
    void problemsAreExplainedAsPlainTextOnAPhone() {
        String markup = "<img src=x onerror=alert(1)>" + "W".repeat(60);
        server.site.readers = List.of(FakeSite.up("dock-1", 9), FakeSite.down(markup, "Connection refused " + markup));
        server.site.outputs = List.of(FakeSite.failing("erp", "HTTP 503 " + markup));
        server.site.problems = List.of(markup);
        server.site.put("AB".repeat(62), markup);
        server.http.onEvent(LinkEvent.down(markup, markup, Instant.now()));
        Page page = open(
                "?tag=" + "AB".repeat(62),
                new Browser.NewContextOptions().setViewportSize(360, 740).setColorScheme(ColorScheme.DARK));

        for (String part : List.of("#problems", "#zones", "tbody", "#detail", "#readers", "#outputs", "#events")) {
            assertThat(page.locator(part)).containsText(markup);
        }
        assertThat(page.locator("main img")).hasCount(0);
        assertThat(page.locator("#readers li").first())
                .containsText(Pattern.compile("Down since.*Connection refused", Pattern.DOTALL));
        assertThat(page.locator("#outputs li"))
                .containsText(Pattern.compile("Failing.*1,234.*7 events dropped. 8 events set aside", Pattern.DOTALL));
        assertThat(page).hasTitle("1 problem · RFID gateway");
        assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(360);

        assertThat(page.locator("html")).hasCSS("color-scheme", "dark");
        button(page, "Dark theme").click();
        page.reload();
        assertThat(page.locator("html")).hasCSS("color-scheme", "light");
    }

    @Test
    void anEmptyPageGivesHintsAndSurvivesARestartOfTheGateway() throws IOException {
        Page page = open("", new Browser.NewContextOptions());
        assertThat(page.getByText("Hold a tag in front of an antenna")).isVisible();
        assertThat(page.getByText("No outputs")).isVisible();
        assertThat(page.getByText("No events yet")).isVisible();

        int port = server.http.port();
        server.close();
        assertThat(page.getByRole(AriaRole.ALERT))
                .containsText("The gateway does not answer. The values below are from");
        assertThat(page.locator("#summary")).hasCSS("filter", "grayscale(1)");
        page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target/screenshots/disconnected.png")));

        server = new HttpServerFixture(HttpSettings.onLoopback(port));
        server.http.onEvent(FakeSite.readEvent(FakeSite.SGTIN).moved("shelf", "dock"));
        assertThat(page.locator("#events")).containsText("Moved from dock to shelf");
        assertThat(page.locator("#health")).hasText("All working");
        assertThat(page.locator("#offline")).isHidden();

        IntStream.range(0, 5000).forEach(n -> server.http.onEvent(FakeSite.readEvent(FakeSite.sgtin(n))));
        assertThat(page.locator("#events")).containsText("This list skipped");
        assertThat(page.locator("#events li")).hasCount(50);
        button(page, "Pause").click();
        assertThat(page.locator("#events")).containsText("This list is paused");
    }

    @ParameterizedTest
    @ValueSource(strings = {"the-password", "the-token"})
    void aBrowserLogsInWithThePasswordOrTheToken(String secret) throws IOException {
        server.close();
        server = new HttpServerFixture(HttpServerFixture.withSecrets("the-password", "the-token"));
        server.http.onEvent(FakeSite.readEvent(FakeSite.SGTIN).arrived("dock"));

        Page page = open("", new Browser.NewContextOptions().setHttpCredentials("anyone", secret));

        assertThat(page.locator("#health")).hasText("All working");
        assertThat(page.locator("#events")).containsText("Arrived in dock");
    }

    private Page open(String query, Browser.NewContextOptions options) {
        Page page = chromium.newPage(options);
        page.navigate(server.http.url() + query);
        return page;
    }

    private static Locator button(Page page, String name) {
        return page.getByRole(
                AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    private static void awaitColourInChart(Page page, String variable) {
        await().atMost(Duration.ofMinutes(1))
                .pollInSameThread()
                .until(() -> page.evaluate(HAS_COLOUR, variable).equals(true));
    }
}
