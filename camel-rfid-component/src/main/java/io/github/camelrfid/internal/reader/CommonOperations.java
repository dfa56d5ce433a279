package io.github.camelrfid.internal.reader;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.command.Terms;
import io.github.camelrfid.operation.Harm;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** The operations that are the same in every family. */
public final class CommonOperations {
    private CommonOperations() {}

    /** With the codes of the family's commands behind it. */
    public static <D extends Driver> Procedure<D> inventory(int... commands) {
        return new Procedure<D>("inventory", Harm.NONE, "Lists the tags in the field, each as a read event.")
                .sends(commands)
                .returns("tags", "incomplete")
                .plans((arguments, terms) -> (driver, talk) -> listing(driver.inventory(talk), terms));
    }

    /** A round as a result. */
    public static Map<String, Object> listing(Inventory round, Terms terms) {
        Map<String, Object> result = Results.of(
                "tags", events(round.tags().stream().filter(terms.listed()).toList(), terms));
        if (!round.complete()) {
            result.put("incomplete", true);
        }
        return result;
    }

    /** Reads as a result holds them. Each can be the body of an operation on its tag. */
    public static List<Map<String, Object>> events(List<TagRead> reads, Terms terms) {
        Instant now = Instant.now();
        return reads.stream()
                .map(read -> TagEvent.of(read, terms.reader(), now).toMap())
                .toList();
    }
}
