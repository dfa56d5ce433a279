package io.github.camelrfid.internal.reader;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.operation.Harm;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** The operations that are the same in every protocol. */
public final class CommonOperations {
    private CommonOperations() {}

    /**
     * Creates the operation {@code inventory}.
     *
     * @param commands the codes of the reader commands that the operation sends. They are listed in the generated
     *     documentation
     */
    public static <D extends Driver> CompositeOperation<D> inventory(int... commands) {
        return new CompositeOperation<D>("inventory", Harm.NONE, "Lists the tags in the field, each as a read event.")
                .sends(commands)
                .returns("tags", "incomplete")
                .preparedBy((arguments, context) -> (driver, channel) -> listing(driver.inventory(channel), context));
    }

    /** Converts an inventory round to the result of an operation. */
    public static Map<String, Object> listing(InventoryResult round, OperationContext context) {
        Map<String, Object> result = ResultMaps.of(
                "tags",
                events(round.tags().stream().filter(context.readFilter()).toList(), context));
        if (!round.complete()) {
            result.put("incomplete", true);
        }
        return result;
    }

    /**
     * Converts each read to a read event in {@code Map} form, for the tag list in an operation's result. A route can
     * send such a map to a producer, to run an operation on the tag that the map describes.
     */
    public static List<Map<String, Object>> events(List<TagRead> reads, OperationContext context) {
        Instant now = Instant.now();
        return reads.stream()
                .map(read -> TagEvent.of(read, context.reader(), now).toMap())
                .toList();
    }
}
