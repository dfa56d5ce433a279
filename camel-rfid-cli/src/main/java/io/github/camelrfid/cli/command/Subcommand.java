package io.github.camelrfid.cli.command;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import org.slf4j.event.Level;

/** A subcommand of {@code rfid}. Picocli injects the parsed arguments into its fields. */
public interface Subcommand {
    /** Runs the command and returns its exit status. An expected failure is thrown as a {@link CliException}. */
    int run(CliConsole console) throws Exception;

    /** Returns the lowest level at which the component's log messages are shown. */
    default Level logLevel() {
        return Level.WARN;
    }
}
