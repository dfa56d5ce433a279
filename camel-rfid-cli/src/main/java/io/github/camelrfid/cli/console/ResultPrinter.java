package io.github.camelrfid.cli.console;

import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.text.Json;
import java.util.Map;

/** Prints one line of JSON for each request, and remembers whether any failed. */
public final class ResultPrinter {
    private final CliConsole console;
    private boolean printedAny;
    private boolean failed;

    public ResultPrinter(CliConsole console) {
        this.console = console;
    }

    /** Prints a result. A result with the field {@code error} counts as a failure. */
    public void print(Map<?, ?> result) {
        printedAny = true;
        failed |= result.containsKey("error");
        console.printOut(Json.write(result));
    }

    public void print(RfidException failure) {
        print(failure.toMap());
    }

    /** Returns the exit status, and prints a notice if there were no requests. */
    public int finish() {
        if (!printedAny) {
            console.printErr("rfid: The input is empty, so there was nothing to do");
        }
        return failed ? ExitStatus.FAILED : ExitStatus.OK;
    }
}
