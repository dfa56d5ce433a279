package io.github.camelrfid.distribution;

import io.github.camelrfid.cli.Rfid;
import io.github.camelrfid.cli.console.CliConsole;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Writes the completion script for bash and zsh to the file that its argument names. */
public final class CompletionScriptWriter {
    private CompletionScriptWriter() {}

    public static void main(String[] args) throws IOException {
        String script = AutoComplete.bash("rfid", new Rfid(CliConsole.ofProcess()).commands());
        Files.writeString(Path.of(args[0]), script.replace("\r\n", "\n"));
    }
}
