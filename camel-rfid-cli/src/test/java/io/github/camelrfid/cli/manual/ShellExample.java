package io.github.camelrfid.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A shell command from the manual or from a help text.
 *
 * @param output the expected line of JSON that the page shows below the command, or an empty string
 */
record ShellExample(Path page, String text, String output) {
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");
    private static final Pattern FILE = Pattern.compile("[\\w./-]+\\.(txt|csv|jsonl?|bin|yaml)");
    private static final Map<String, String> PLACEHOLDERS =
            Map.of("URI", "rfid:mm:tcp:dock-1", "ADDRESS", "dock-1", "FILE", "dock.txt", "PROTOCOL", "mm");

    static Stream<ShellExample> parseAll(Path page, String block) {
        List<ShellExample> commands = new ArrayList<>();
        for (String line : block.replaceAll(" *\\\\\n *", " ").lines().toList()) {
            String text = line.replaceFirst("(^| )#.*", "").strip();
            if (text.startsWith("{")) {
                commands.add(new ShellExample(page, commands.remove(commands.size() - 1).text, text));
            } else if (!text.isEmpty()) {
                commands.add(new ShellExample(page, text, ""));
            }
        }
        return commands.stream();
    }

    boolean isRfid() {
        return text.matches("([./]+/)?rfid .*");
    }

    /** Runs the command in this JVM. A command that would run until Ctrl-C is stopped as soon as it has started or shown an event. */
    void run(DocExampleFixture fixture) {
        List<String> args = arguments(fixture);
        if (args.get(0).equals("watch") && !args.contains("--count")) {
            args.addAll(List.of("--count", "1"));
        }
        if (args.contains("--demo") && !args.contains("--port")) {
            args.addAll(List.of("--port", "0"));
        }
        CliRun run = CliRun.start(args.toArray(String[]::new));
        if (List.of("run", "serve", "simulate").contains(args.get(0))) {
            try (run) {
                CliRun.awaitUntil(() -> run.err().contains("Ctrl-C") || run.hasEnded());
            }
        }

        assertThat(run.status()).as(run.out() + run.err()).isZero();
        assertThat(run.out() + run.err()).isNotEmpty().doesNotContain(" ERROR ");
        assertThat(run.out()).contains(output);
    }

    private List<String> arguments(DocExampleFixture fixture) {
        List<String> args = new ArrayList<>();
        for (String written : WORD.matcher(text.replaceFirst(" > \\S+$", ""))
                .results()
                .skip(1)
                .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3))
                .toList()) {
            args.add(substitute(PLACEHOLDERS.getOrDefault(written, written), args, fixture));
        }
        return args;
    }

    private String substitute(String word, List<String> before, DocExampleFixture fixture) {
        String last = before.isEmpty() ? "" : before.get(before.size() - 1);
        if (before.contains("probe") && !word.startsWith("-") && !last.equals("--timeout")) {
            return fixture.address(word);
        }
        if (word.contains("rfid:")) {
            int uri = word.indexOf("rfid:");
            return word.substring(0, uri) + fixture.uri(word.substring(uri));
        }
        if (FILE.matcher(word).matches()) {
            Path beside = page.resolveSibling(word);
            return word.startsWith("src/") && Files.exists(beside) ? beside.toString() : fixture.file(word);
        }
        return last.equals("--port") ? "0" : word;
    }

    @Override
    public String toString() {
        return MarkdownPage.relativeName(page) + ": " + text;
    }
}
