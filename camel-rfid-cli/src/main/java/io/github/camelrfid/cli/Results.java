package io.github.camelrfid.cli;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.text.Json;
import java.util.LinkedHashMap;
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
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("error", failure.error());
        fields.put("message", failure.getMessage());
        if (failure instanceof RefusedException refused && !refused.code().isEmpty()) {
            fields.put("code", refused.code());
            fields.put("meaning", refused.meaning());
        }
        failed = true;
        add(fields);
    }

    /** Gives the exit status. */
    int end() {
        if (!any) {
            console.say("rfid: The input is empty, so there was nothing to do");
        }
        return failed ? Failure.FAILED : Failure.NONE;
    }
}
