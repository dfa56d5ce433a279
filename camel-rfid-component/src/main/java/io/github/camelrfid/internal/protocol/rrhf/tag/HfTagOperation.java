package io.github.camelrfid.internal.protocol.rrhf.tag;

import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.PreparedOperation;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Wraps an operation on one tag: finds the tag that the arguments name, runs the operation, and adds {@code tagId} to
 * the result.
 *
 * @param <T> the object through which the wrapped operation accesses the tag
 */
public record HfTagOperation<T>(TagFinder<T> finder, Operation<T> operation) implements Operation<RrhfDriver> {
    /**
     * Finds the tag before any change is sent, and throws {@link TagNotFoundException} if the tag is not in the field.
     */
    @FunctionalInterface
    public interface TagFinder<T> {
        T find(Invocation invocation);
    }

    /**
     * What a {@link TagFinder} needs to find the tag for one request: the reader, the request's arguments, and whether
     * the operation may change the tag.
     */
    public record Invocation(RrhfDriver driver, CommandChannel channel, FieldValues arguments, boolean mayChangeTag) {}

    public static <T> List<Operation<RrhfDriver>> wrapAll(
            TagFinder<T> finder, List<? extends Operation<T>> operations) {
        return operations.stream()
                .<Operation<RrhfDriver>>map(operation -> new HfTagOperation<>(finder, operation))
                .toList();
    }

    @Override
    public String name() {
        return operation.name();
    }

    @Override
    public ArgumentSchema argumentSchema() {
        return operation.argumentSchema();
    }

    @Override
    public OperationInfo info() {
        OperationInfo info = operation.info();
        List<String> results = Stream.concat(Stream.of(HfTagFields.TAG_ID.name()), info.results().stream())
                .distinct()
                .toList();
        return new OperationInfo(
                info.name(),
                info.description(),
                info.commands(),
                info.arguments(),
                results,
                info.harm(),
                info.examples());
    }

    @Override
    public PreparedOperation<RrhfDriver> prepare(FieldValues arguments, OperationContext context) {
        PreparedOperation.Remote<T> prepared = (PreparedOperation.Remote<T>) operation.prepare(arguments, context);
        return new PreparedOperation.Remote<>(prepared.harm(), (driver, channel) -> {
            Map<String, Object> result = new LinkedHashMap<>();
            arguments.find(HfTagFields.TAG_ID).ifPresent(id -> result.put(HfTagFields.TAG_ID.name(), id.toString()));
            T tag = finder.find(new Invocation(driver, channel, arguments, prepared.harm() != Harm.NONE));
            result.putAll(prepared.task().run(tag, channel));
            return result;
        });
    }
}
