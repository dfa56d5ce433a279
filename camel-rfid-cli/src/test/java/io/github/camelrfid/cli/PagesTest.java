package io.github.camelrfid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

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

/** What the pages show, beside their code, is as it really is. */
class PagesTest {
    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    @ParameterizedTest
    @FieldSource("io.github.camelrfid.cli.Page#ALL")
    void eachLinkLeadsToAFileAndAHeading(Page page) {
        assertThat(page.links().filter(link -> !link.startsWith("https://")).filter(link -> !resolves(page, link)))
                .isEmpty();
    }

    @Test
    void theReadmeOrAPageThatItNamesLeadsToEveryPage() {
        Page readme = Page.named("README.md");
        List<Path> near = targets(readme).toList();
        List<Path> far = Page.ALL.stream()
                .filter(page -> near.contains(page.file()))
                .flatMap(PagesTest::targets)
                .toList();

        assertThat(Page.ALL.stream().map(Page::file))
                .filteredOn(file -> !file.equals(readme.file()) && !near.contains(file) && !far.contains(file))
                .isEmpty();
    }

    /** It tries again where a busy machine has let the reads grow old. */
    @Test
    void theReadmesPictureIsWhatWatchLeavesOnATerminal() {
        String picture = Page.named("README.md").blocks("text").get(0).text();
        String events = picture.replaceFirst("(?s).*?(\\d+) events.*", "$1");

        await().atMost(Duration.ofMinutes(1)).pollInSameThread().untilAsserted(() -> {
            Call call = Call.start(
                    InputStream.nullInputStream(),
                    new Call.Screen(new Terminal.Size(100, 24)),
                    "watch",
                    "rfid:soh:sim:dock?delay=1",
                    "--count",
                    events);
            assertThat(call.status()).isZero();
            assertThat(call.out().split("\033\\[\\?1049l", 2)[1].replaceAll("\033\\[\\d+m", ""))
                    .isEqualTo(picture);
        });
    }

    @Test
    void thePageOfTheCommandLineNamesEachCommandAndFlag() {
        String page = Page.textOf(Page.ROOT.resolve("docs/cli.md"));

        assertThat(new Rfid(null).commands().getSubcommands()).isNotEmpty().allSatisfy((name, command) -> {
            assertThat(page).contains("`" + name + "`");
            assertThat(page)
                    .contains(command.getCommandSpec().options().stream()
                            .map(CommandLine.Model.OptionSpec::longestName)
                            .toList());
        });
    }

    /** A message stands in a row's first cell, in quotes and code, with three dots for what varies. */
    @Test
    void theMessagesOfTheTroubleshootingPageAreInTheSource() {
        String source = Page.FILES.stream()
                .filter(file -> Page.nameOf(file).matches("camel-rfid-(component|cli)/src/main/.*\\.java|rfid"))
                .map(Page::textOf)
                .collect(Collectors.joining())
                .replaceAll("\"\\s*\\+ \"", "");

        assertThat(Page.textOf(Page.ROOT.resolve("docs/troubleshooting.md"))
                        .lines()
                        .filter(line -> line.startsWith("| `"))
                        .flatMap(row ->
                                Page.of(Page.ROOT, row.split("\\|", 3)[1]).codeInProse())
                        .flatMap(message -> Stream.of(message.split(" ?\\.\\.\\. ?")))
                        .filter(words -> !words.equals("Connection refused")))
                .hasSizeGreaterThan(20)
                .filteredOn(words -> !source.contains(words))
                .isEmpty();
    }

    private static Stream<Path> targets(Page page) {
        return page.links().filter(link -> !link.contains(":")).map(link -> target(page, link));
    }

    /** A folder shows its README. */
    private static Path target(Page page, String link) {
        String path = link.split("#", -1)[0];
        Path file =
                path.isEmpty() ? page.file() : page.file().resolveSibling(path).normalize();
        return Files.exists(file.resolve("README.md")) ? file.resolve("README.md") : file;
    }

    private static boolean resolves(Page page, String link) {
        Path file = target(page, link);
        return link.contains("#")
                ? Page.ALL.stream()
                        .filter(other -> other.file().equals(file))
                        .flatMap(Page::anchors)
                        .anyMatch(link.split("#", 2)[1]::equals)
                : file.startsWith(Page.ROOT) && Files.exists(file);
    }
}
