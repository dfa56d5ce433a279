package io.github.camelrfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A command that a page shows.
 *
 * @param output the line of JSON that stands below it, or nothing
 */
record ShellLine(Path page, String text, String output) {
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");
    private static final Pattern FILE = Pattern.compile("[\\w./-]+\\.(txt|jsonl?|bin|yaml)");
    private static final Map<String, String> PLACEHOLDERS =
            Map.of("URI", "rfid:mm:tcp:dock-1", "ADDRESS", "dock-1", "FILE", "dock.txt", "PROTOCOL", "mm");

    static Stream<ShellLine> in(Path page, String block) {
        List<ShellLine> commands = new ArrayList<>();
        for (String line : block.replaceAll(" *\\\\\n *", " ").lines().toList()) {
            String text = line.replaceFirst("(^| )#.*", "").strip();
            if (text.startsWith("{")) {
                commands.add(new ShellLine(page, commands.remove(commands.size() - 1).text, text));
            } else if (!text.isEmpty()) {
                commands.add(new ShellLine(page, text, ""));
            }
        }
        return commands.stream();
    }

    boolean isRfid() {
        return text.matches("([./]+/)?rfid .*");
    }

    /** In this process. One that would go on for ever is ended once it works. */
    void run(Stage stage) {
        List<String> args = arguments(stage);
        if (args.get(0).equals("watch") && !args.contains("--count")) {
            args.addAll(List.of("--count", "1"));
        }
        Call call = Call.start(args.toArray(String[]::new));
        if (List.of("run", "simulate").contains(args.get(0))) {
            try (call) {
                Call.until(() -> call.err().contains("Ctrl-C") || call.hasEnded());
            }
        }

        assertThat(call.status()).as(call.out() + call.err()).isZero();
        assertThat(call.out() + call.err()).isNotEmpty().doesNotContain(" ERROR ");
        assertThat(call.out()).contains(output);
    }

    private List<String> arguments(Stage stage) {
        List<String> args = new ArrayList<>();
        for (String written : WORD.matcher(text.replaceFirst(" > \\S+$", ""))
                .results()
                .skip(1)
                .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3))
                .toList()) {
            args.add(staged(PLACEHOLDERS.getOrDefault(written, written), args, stage));
        }
        return args;
    }

    private String staged(String word, List<String> before, Stage stage) {
        String last = before.isEmpty() ? "" : before.get(before.size() - 1);
        if (before.contains("probe") && !word.startsWith("-") && !last.equals("--timeout")) {
            return stage.address(word);
        }
        if (word.contains("rfid:")) {
            int uri = word.indexOf("rfid:");
            return word.substring(0, uri) + stage.uri(word.substring(uri));
        }
        if (FILE.matcher(word).matches()) {
            Path beside = page.resolveSibling(word);
            return word.startsWith("src/") && Files.exists(beside) ? beside.toString() : stage.file(word);
        }
        return last.equals("--port") ? "0" : word;
    }

    @Override
    public String toString() {
        return Page.nameOf(page) + ": " + text;
    }
}
