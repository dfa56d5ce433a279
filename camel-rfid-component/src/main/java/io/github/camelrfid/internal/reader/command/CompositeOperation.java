package io.github.camelrfid.internal.reader.command;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An operation of several commands, or of none, written as plain code. It is put together once, by the methods that
 * return it.
 *
 * @param <D> the driver
 */
public final class CompositeOperation<D> implements Operation<D> {
    private final OperationMetadata metadata;
    private final List<Integer> codes = new ArrayList<>();
    private ArgumentSchema argumentSchema = new ArgumentSchema(List.of());
    private List<String> results = List.of();
    private Optional<String> binaryArgument = Optional.empty();
    private Predicate<FieldValues> irreversible = arguments -> false;
    private @Nullable BiFunction<FieldValues, OperationContext, PreparedOperation<D>> preparer;

    public CompositeOperation(String name, Harm harm, String description) {
        this.metadata = new OperationMetadata(name, harm, description);
    }

    /** The codes of the reader's commands behind it. */
    public CompositeOperation<D> sends(int... commands) {
        Arrays.stream(commands).forEach(codes::add);
        return this;
    }

    public CompositeOperation<D> takes(FieldSpec<?>... arguments) {
        return takes(List.of(arguments));
    }

    public CompositeOperation<D> takes(List<FieldSpec<?>> arguments) {
        argumentSchema = new ArgumentSchema(arguments);
        return this;
    }

    /** A binary body stands for this argument. */
    public CompositeOperation<D> binaryBodyIs(FieldSpec<byte[]> argument) {
        binaryArgument = Optional.of(argument.name());
        return this;
    }

    public CompositeOperation<D> returns(String... names) {
        results = List.of(names);
        return this;
    }

    /** Arguments that run as they are: JSON, with single quotes for double ones. One with none has {@code {}}. */
    public CompositeOperation<D> example(String json) {
        metadata.example(json);
        return this;
    }

    public CompositeOperation<D> irreversibleWhen(Predicate<FieldValues> condition) {
        irreversible = condition;
        return this;
    }

    /** The planner checks the arguments, throwing {@link IllegalArgumentException}, and gives the work to do. */
    public CompositeOperation<D> preparedBy(BiFunction<FieldValues, OperationContext, ReaderTask<D>> work) {
        preparer = (arguments, context) -> new PreparedOperation.Remote<>(
                irreversible.test(arguments) ? Harm.IRREVERSIBLE : metadata.harm, work.apply(arguments, context));
        return this;
    }

    /** For one that has no arguments to check. */
    public CompositeOperation<D> runs(ReaderTask<D> work) {
        return preparedBy((arguments, context) -> work);
    }

    /** For one that needs no reader. */
    public CompositeOperation<D> runsLocally(BiFunction<FieldValues, OperationContext, Map<String, Object>> result) {
        preparer = (arguments, context) -> new PreparedOperation.Local<>(() -> result.apply(arguments, context));
        return this;
    }

    @Override
    public String name() {
        return metadata.name;
    }

    @Override
    public ArgumentSchema argumentSchema() {
        return argumentSchema;
    }

    @Override
    public Optional<String> binaryArgument() {
        return binaryArgument;
    }

    @Override
    public OperationInfo info() {
        return metadata.info(codes, argumentSchema, results);
    }

    @Override
    public PreparedOperation<D> prepare(FieldValues arguments, OperationContext context) {
        return requireNonNull(preparer).apply(arguments, context);
    }
}
