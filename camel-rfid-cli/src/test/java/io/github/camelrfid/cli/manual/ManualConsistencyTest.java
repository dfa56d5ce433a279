package io.github.camelrfid.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.Rfid;
import io.github.camelrfid.cli.console.Terminal;
import io.github.camelrfid.simulator.Simulator;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import picocli.CommandLine;

/** Checks the manual's links, sample output, command-line flags and quoted messages against the repository. */
class ManualConsistencyTest {
    @AfterEach
    void resetSimulator() {
        Simulator.reset();
    }

    @ParameterizedTest
    @FieldSource("io.github.camelrfid.cli.manual.MarkdownPage#ALL")
    void everyLinkResolves(MarkdownPage page) {
        assertThat(page.links().filter(link -> !link.startsWith("https://")).filter(link -> !resolves(page, link)))
                .isEmpty();
    }

    @Test
    void everyPageIsWithinTwoLinksOfTheReadme() {
        MarkdownPage readme = MarkdownPage.named("README.md");
        List<Path> oneLinkAway = targets(readme).toList();
        List<Path> twoLinksAway = MarkdownPage.ALL.stream()
                .filter(page -> oneLinkAway.contains(page.file()))
                .flatMap(ManualConsistencyTest::targets)
                .toList();

        assertThat(MarkdownPage.ALL.stream().map(MarkdownPage::file))
                .filteredOn(file ->
                        !file.equals(readme.file()) && !oneLinkAway.contains(file) && !twoLinksAway.contains(file))
                .isEmpty();
    }

    /**
     * The README's table shows "now" in the column SEEN. On a busy machine, {@code rfid watch} may show the time since
     * the last read there instead, so the test retries until the tables match.
     */
    @Test
    void readmeTableMatchesTheOutputOfWatch() {
        String expectedTable =
                MarkdownPage.named("README.md").blocks("text").get(0).text();
        String events = expectedTable.replaceFirst("(?s).*?(\\d+) events.*", "$1");

        await().atMost(Duration.ofMinutes(1)).pollInSameThread().untilAsserted(() -> {
            CliRun run = CliRun.start(
                    InputStream.nullInputStream(),
                    new CliRun.FakeTerminal(new Terminal.Size(100, 24)),
                    "watch",
                    "rfid:soh:sim:dock?delay=1",
                    "--count",
                    events);
            assertThat(run.status()).isZero();
            assertThat(run.out().split("\033\\[\\?1049l", 2)[1].replaceAll("\033\\[\\d+m", ""))
                    .isEqualTo(expectedTable);
        });
    }

    @Test
    void commandLinePageListsEveryCommandAndFlag() {
        String page = MarkdownPage.readText(MarkdownPage.ROOT.resolve("docs/reference/cli.md"));

        assertThat(new Rfid(null).commands().getSubcommands()).isNotEmpty().allSatisfy((name, command) -> {
            assertThat(page).contains("`" + name + "`");
            assertThat(page)
                    .contains(command.getCommandSpec().options().stream()
                            .map(CommandLine.Model.OptionSpec::longestName)
                            .toList());
        });
    }

    /**
     * Checks that each error message on the troubleshooting page occurs in the source. The page quotes a message in
     * backticks, in the first cell of a table row. Three dots in a message stand for a variable part.
     */
    @Test
    void troubleshootingMessagesOccurInTheSource() {
        String source = MarkdownPage.FILES.stream()
                .filter(file ->
                        MarkdownPage.relativeName(file).matches("camel-rfid-(component|cli)/src/main/.*\\.java|rfid"))
                .map(MarkdownPage::readText)
                .collect(Collectors.joining())
                .replaceAll("\"\\s*\\+ \"", "");

        assertThat(MarkdownPage.readText(MarkdownPage.ROOT.resolve("docs/how-to/troubleshooting.md"))
                        .lines()
                        .filter(line -> line.startsWith("| `"))
                        .flatMap(row -> MarkdownPage.of(MarkdownPage.ROOT, row.split("\\|", 3)[1])
                                .codeInProse())
                        .flatMap(message -> Stream.of(message.split(" ?\\.\\.\\. ?")))
                        .filter(words -> !words.equals("Connection refused")))
                .hasSizeGreaterThan(20)
                .filteredOn(words -> !source.contains(words))
                .isEmpty();
    }

    private static Stream<Path> targets(MarkdownPage page) {
        return page.links().filter(link -> !link.contains(":")).map(link -> target(page, link));
    }

    /** Returns the file that a link points to. A link to a folder points to the folder's README, if there is one. */
    private static Path target(MarkdownPage page, String link) {
        String path = link.split("#", -1)[0];
        Path file =
                path.isEmpty() ? page.file() : page.file().resolveSibling(path).normalize();
        return Files.exists(file.resolve("README.md")) ? file.resolve("README.md") : file;
    }

    private static boolean resolves(MarkdownPage page, String link) {
        Path file = target(page, link);
        return link.contains("#")
                ? MarkdownPage.ALL.stream()
                        .filter(other -> other.file().equals(file))
                        .flatMap(MarkdownPage::anchors)
                        .anyMatch(link.split("#", 2)[1]::equals)
                : file.startsWith(MarkdownPage.ROOT) && Files.exists(file);
    }
}
