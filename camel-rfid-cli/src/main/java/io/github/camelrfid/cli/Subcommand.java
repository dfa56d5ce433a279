package io.github.camelrfid.cli;

import org.slf4j.event.Level;

/** One command of {@code rfid}, with its arguments in its fields. */
interface Subcommand {
    /** Gives the exit status, or throws a {@link Failure}. */
    int run(Console console) throws Exception;

    /** The least that the component's log must be to be shown. */
    default Level logLevel() {
        return Level.WARN;
    }
}
