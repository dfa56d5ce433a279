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

/** The operations that are the same in every protocol. */
public final class CommonOperations {
    private CommonOperations() {}

    /** Creates the operation {@code inventory}. The arguments are the command codes that the protocol sends for it. */
    public static <D extends Driver> Procedure<D> inventory(int... commands) {
        return new Procedure<D>("inventory", Harm.NONE, "Lists the tags in the field, each as a read event.")
                .sends(commands)
                .returns("tags", "incomplete")
                .plans((arguments, terms) -> (driver, channel) -> listing(driver.inventory(channel), terms));
    }

    /** Converts an inventory round to the result of an operation. */
    public static Map<String, Object> listing(InventoryResult round, Terms terms) {
        Map<String, Object> result = Results.of(
                "tags", events(round.tags().stream().filter(terms.listed()).toList(), terms));
        if (!round.complete()) {
            result.put("incomplete", true);
        }
        return result;
    }

    /** Converts reads to the event maps of a result. A route can use each map as the body of an operation on that tag. */
    public static List<Map<String, Object>> events(List<TagRead> reads, Terms terms) {
        Instant now = Instant.now();
        return reads.stream()
                .map(read -> TagEvent.of(read, terms.reader(), now).toMap())
                .toList();
    }
}
