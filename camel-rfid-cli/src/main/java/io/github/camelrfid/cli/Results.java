package io.github.camelrfid.cli;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.text.Json;
import java.util.Map;

/** Prints one line of JSON for each request, and remembers whether any failed. */
final class Results {
    private final Console console;
    private boolean any;
    private boolean failed;

    Results(Console console) {
        this.console = console;
    }

    void add(Map<?, ?> result) {
        any = true;
        console.data(Json.write(result));
    }

    void add(RfidException failure) {
        failed = true;
        add(failure.toMap());
    }

    /** Gives the exit status. */
    int end() {
        if (!any) {
            console.say("rfid: The input is empty, so there was nothing to do");
        }
        return failed ? Failure.FAILED : Failure.NONE;
    }
}
