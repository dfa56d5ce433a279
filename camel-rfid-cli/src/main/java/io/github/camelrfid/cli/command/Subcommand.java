package io.github.camelrfid.cli.command;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import org.slf4j.event.Level;

/** One command of {@code rfid}, with its arguments in its fields. */
public interface Subcommand {
    /** Gives the exit status, or throws a {@link CliException}. */
    int run(CliConsole console) throws Exception;

    /** The least that the component's log must be to be shown. */
    default Level logLevel() {
        return Level.WARN;
    }
}
