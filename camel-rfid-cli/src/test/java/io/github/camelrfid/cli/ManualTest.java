package io.github.camelrfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the manual's and the help's commands, as far as they need no real reader and no file. */
class ManualTest {
    private static final Pattern COMMAND = Pattern.compile(
            "^ *(?:\\./)?rfid ((?:operations|decode [0-9A-F]|\\w+ '?rfid:\\w+:sim)[^#\n]*)", Pattern.MULTILINE);
    private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    static Stream<String> commands() throws IOException {
        String help = Stream.of("watch", "send", "operations", "decode", "check")
                .map(command -> Call.run(command, "--help").out())
                .collect(Collectors.joining());
        String text = Files.readString(Path.of("../README.md")) + Files.readString(Path.of("../docs/cli.md")) + help;
        return COMMAND.matcher(text)
                .results()
                .map(found -> found.group(1).strip())
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void succeeds(String command) {
        String bounded = command.startsWith("watch") && !command.contains("--count") ? command + " --count 1" : command;
        Call call = Call.run(WORD.matcher(bounded)
                .results()
                .map(word -> word.group(word.group(1) == null ? 2 : 1))
                .toArray(String[]::new));

        assertThat(call.status()).as(call.out() + call.err()).isZero();
        assertThat(call.out()).isNotEmpty();
    }

    @Test
    void theRouteOfTheManualRuns(@TempDir Path folder) throws IOException {
        String yaml = Files.readString(Path.of("../docs/cli.md"))
                .split("```yaml\n", 2)[1]
                .split("```", 2)[0];
        try (Call call = Call.start(
                "run", Files.writeString(folder.resolve("routes.yaml"), yaml).toString())) {
            Call.until(() -> call.err().contains(Call.SGTIN + " arrived"));
        }
    }
}
