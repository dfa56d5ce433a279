package io.github.camelrfid.gateway.testing;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Controls the installed Chromium browser for tests of the web page. The pages that it opens may load resources only
 * from this machine.
 */
public final class Chromium {
    private static final int TIMEOUT_MILLIS = 60_000;

    private static Chromium shared;

    private final Playwright playwright;
    private final Browser browser;
    private final List<String> errors = new CopyOnWriteArrayList<>();

    /** Returns the browser of this JVM, or skips the test if Chromium is not installed. */
    public static synchronized Chromium shared() {
        if (shared == null) {
            shared = new Chromium();
            Runtime.getRuntime().addShutdownHook(new Thread(shared.playwright::close));
        }
        return shared;
    }

    private Chromium() {
        Path program = ExternalPrograms.require("chromium", "chromium-browser", "google-chrome");
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        try {
            browser = playwright
                    .chromium()
                    .launch(new BrowserType.LaunchOptions()
                            .setExecutablePath(program)
                            .setArgs(List.of(
                                    "--disable-gpu",
                                    "--disable-quic",
                                    "--no-proxy-server",
                                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")));
        } catch (RuntimeException e) {
            playwright.close();
            throw e;
        }
        PlaywrightAssertions.setDefaultAssertionTimeout(TIMEOUT_MILLIS);
    }

    /** Opens an empty page with its own cookies and storage. */
    public Page newPage(Browser.NewContextOptions options) {
        Page page = browser.newContext(options.setLocale("en-US")).newPage();
        page.setDefaultTimeout(TIMEOUT_MILLIS);
        page.onPageError(errors::add);
        page.onConsoleMessage(message -> {
            if (message.type().equals("error") && !message.text().startsWith("Failed to load resource")) {
                errors.add(message.text());
            }
        });
        return page;
    }

    /** Closes all pages, and returns their script errors and their violations of the Content-Security-Policy. */
    public List<String> closePages() {
        browser.contexts().forEach(BrowserContext::close);
        List<String> all = List.copyOf(errors);
        errors.clear();
        return all;
    }
}
