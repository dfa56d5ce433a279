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
 * An operation that is implemented in code and may send any number of commands. Configure an instance once, with the
 * chainable methods.
 *
 * @param <D> the driver type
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

    /** Adds the codes of the commands that the operation sends, for the reference page. */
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

    /** Names the argument that receives the message body if the body is binary data instead of a request. */
    public CompositeOperation<D> binaryBodyIs(FieldSpec<byte[]> argument) {
        binaryArgument = Optional.of(argument.name());
        return this;
    }

    public CompositeOperation<D> returns(String... names) {
        results = List.of(names);
        return this;
    }

    /**
     * Adds example arguments for the documentation, which must be valid exactly as written. Write them as JSON with
     * single quotes in place of double quotes.
     */
    public CompositeOperation<D> example(String json) {
        metadata.example(json);
        return this;
    }

    public CompositeOperation<D> irreversibleWhen(Predicate<FieldValues> condition) {
        irreversible = condition;
        return this;
    }

    /**
     * Sets the function that validates the arguments and returns the task to run. The function throws
     * {@link IllegalArgumentException} to reject the arguments.
     */
    public CompositeOperation<D> preparedBy(BiFunction<FieldValues, OperationContext, ReaderTask<D>> work) {
        preparer = (arguments, context) -> new PreparedOperation.Remote<>(
                irreversible.test(arguments) ? Harm.IRREVERSIBLE : metadata.harm, work.apply(arguments, context));
        return this;
    }

    /** Sets the task of an operation that has no arguments to validate. */
    public CompositeOperation<D> runs(ReaderTask<D> work) {
        return preparedBy((arguments, context) -> work);
    }

    /** Sets the function that computes the result of an operation that does not need the reader. */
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
