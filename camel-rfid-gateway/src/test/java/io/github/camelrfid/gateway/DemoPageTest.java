package io.github.camelrfid.gateway;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static io.github.camelrfid.gateway.testing.SiteFixture.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gateway.demo.DemoSite;
import io.github.camelrfid.gateway.testing.Chromium;
import io.github.camelrfid.gateway.testing.SiteFixture;
import io.github.camelrfid.simulator.Simulator;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Runs the gateway's demo, opens its web page in Chromium, and saves screenshots in {@code target/screenshots}. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DemoPageTest {
    private static final List<TagEvent> EVENTS = new CopyOnWriteArrayList<>();

    private static DemoSite demo;
    private static Gateway gateway;

    @BeforeAll
    static void startDemo() throws Exception {
        demo = new DemoSite(0);
        gateway = Gateway.start(demo.site());
        gateway.addEventListener(event -> EVENTS.add((TagEvent) event));
    }

    @AfterAll
    static void stopDemo() throws Exception {
        try (DemoSite simulated = demo) {
            gateway.close();
        } finally {
            Simulator.reset();
        }
        assertThat(demo.directory()).doesNotExist();
    }

    /** This test runs last, so that the tags have had time to move. */
    @Test
    @Order(Integer.MAX_VALUE)
    void theDemoHasMovingTagsWithGs1IdentitiesInEveryZone() {
        awaitUntil(() -> EVENTS.stream().anyMatch(event -> event.type() == EventType.MOVED));
        awaitUntil(() -> gateway.outputs().stream().allMatch(output -> output.delivered() > 0));

        assertThat(List.copyOf(EVENTS))
                .allMatch(event -> event.epc() != null)
                .allMatch(event -> event.rssiDbm() != null || event.type() == EventType.DEPARTED);
        String database = "jdbc:sqlite:" + demo.directory().resolve("stock.db");
        awaitUntil(() -> SiteFixture.query(database, "SELECT DISTINCT zone FROM rfid_events")
                        .size()
                == 5);
    }

    @Test
    void theDemoFillsEveryPartOfThePageInBothThemesAndAtBothSizes() throws Exception {
        Chromium chromium = Chromium.shared();
        try {
            Page page = chromium.newPage(new Browser.NewContextOptions());
            List<String> requests = new CopyOnWriteArrayList<>();
            page.onRequest(request -> requests.add(request.url()));
            page.navigate(gateway.url());

            assertThat(page.locator("#health")).hasText("All working");
            assertThat(page.locator("#readers li")).hasCount(3);
            assertThat(page.locator("#outputs li")).hasCount(2);
            assertThat(page.locator("#events")).containsText("Arrived in");
            page.locator("tbody a").first().click();
            assertThat(page.locator("#antennas")).containsText("dBm");

            for (ColorScheme theme : List.of(ColorScheme.LIGHT, ColorScheme.DARK)) {
                String name = theme.name().toLowerCase(Locale.ROOT);
                page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(theme));
                assertThat(page.locator("html")).hasCSS("color-scheme", name);
                for (int width : new int[] {1280, 375}) {
                    page.setViewportSize(width, 1000);
                    assertThat(page.locator("#chart canvas"))
                            .hasJSProperty(
                                    "clientWidth", page.locator("#chart").evaluate("chart => chart.clientWidth"));
                    page.screenshot(new Page.ScreenshotOptions()
                            .setPath(Path.of("target/screenshots", name + "-" + width + ".png")));

                    assertThat(page.evaluate("document.documentElement.scrollWidth"))
                            .isEqualTo(width);
                }
            }
            assertThat(requests).as("The page works offline").allMatch(url -> url.startsWith(gateway.url()));
            assertThat(chromium.closePages()).isEmpty();
        } finally {
            chromium.closePages();
        }
    }
}
