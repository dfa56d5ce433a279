package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageLayout;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * An operation that consists of one reader command. The declared request and reply layouts drive encoding, decoding,
 * validation and the reference page.
 *
 * <p>Configure an instance once, with the chainable methods. It can then be registered as an operation, or be sent by a
 * {@link CompositeOperation} through {@link #send}.
 *
 * @param <D> the driver type
 */
public final class SingleCommandOperation<D> implements Operation<D> {
    /**
     * A step that runs after the command has succeeded, such as reading the change back or waiting for a restart. The
     * step is skipped when another operation sends the command through {@link SingleCommandOperation#send}.
     *
     * @param <D> the driver type
     */
    @FunctionalInterface
    public interface PostAction<D> {
        /**
         * Runs the step. {@code values} holds the fields of request and reply, and the step may add to {@code result}.
         */
        void run(D driver, CommandChannel channel, FieldValues values, Map<String, Object> result);
    }

    private final CommandSender<D> sender;
    private final int code;
    private final OperationMetadata metadata;
    private MessageLayout requestLayout = MessageLayout.EMPTY;
    private MessageLayout replyLayout = MessageLayout.EMPTY;
    private UnaryOperator<Request> requestCustomizer = UnaryOperator.identity();
    private BiConsumer<FieldValues, OperationContext> validator = (arguments, context) -> {};
    private Predicate<FieldValues> irreversible = arguments -> false;
    private Predicate<FieldValues> secret = arguments -> false;
    private PostAction<D> postAction = (driver, channel, values, result) -> {};
    private List<String> postActionResults = List.of();

    /**
     * Creates a command. If its {@link Harm} level is above {@code NONE}, the command is treated as one that modifies a
     * tag or reader: it is never sent twice, and a missing reply is reported as an unknown outcome.
     */
    public SingleCommandOperation(CommandSender<D> carrier, int code, String name, Harm harm, String description) {
        this.sender = carrier;
        this.code = code;
        this.metadata = new OperationMetadata(name, harm, description);
    }

    /** Sets the layout of the request. */
    public SingleCommandOperation<D> takes(MessageSegment... parts) {
        requestLayout = MessageLayout.of(parts);
        return this;
    }

    /** Sets the layout of the reply. */
    public SingleCommandOperation<D> returns(MessageSegment... parts) {
        replyLayout = MessageLayout.of(parts);
        return this;
    }

    /**
     * Adds example arguments for the documentation, which must be valid exactly as written. Write them as JSON with
     * single quotes in place of double quotes.
     */
    public SingleCommandOperation<D> example(String json) {
        metadata.example(json);
        return this;
    }

    /** Sets further properties of each request, such as its action byte or a longer timeout. */
    public SingleCommandOperation<D> customizeRequest(UnaryOperator<Request> customizer) {
        requestCustomizer = customizer;
        return this;
    }

    /** Adds a check that spans several arguments. The check throws {@link IllegalArgumentException} to reject them. */
    public SingleCommandOperation<D> validatedBy(BiConsumer<FieldValues, OperationContext> rule) {
        validator = validator.andThen(rule);
        return this;
    }

    public SingleCommandOperation<D> irreversibleWhen(Predicate<FieldValues> condition) {
        irreversible = condition;
        return this;
    }

    /**
     * Masks the command's frames in logs when the condition holds, for a field that only sometimes contains a secret.
     */
    public SingleCommandOperation<D> secretWhen(Predicate<FieldValues> condition) {
        secret = condition;
        return this;
    }

    /** Sets the step that runs after the command has succeeded, and the names of the results that the step adds. */
    public SingleCommandOperation<D> onSuccess(PostAction<D> action, String... results) {
        postAction = action;
        postActionResults = List.of(results);
        return this;
    }

    public int code() {
        return code;
    }

    @Override
    public String name() {
        return metadata.name;
    }

    @Override
    public ArgumentSchema argumentSchema() {
        return new ArgumentSchema(Stream.concat(sender.fields().stream(), requestLayout.fields().stream())
                .toList());
    }

    @Override
    public OperationInfo info() {
        Stream<String> results =
                Stream.concat(replyLayout.fields().stream().map(FieldSpec::name), postActionResults.stream());
        return metadata.info(List.of(code), argumentSchema(), results.toList());
    }

    @Override
    public PreparedOperation<D> prepare(FieldValues arguments, OperationContext context) {
        validator.accept(arguments, context);
        Harm harm = sender.validate(arguments, context, harmOf(arguments));
        Request encoded = encode(arguments);
        return new PreparedOperation.Remote<>(harm, (driver, channel) -> {
            FieldValues values = exchange(driver, channel, encoded, arguments);
            Map<String, Object> result = replyLayout.toJsonObject(values, context.revealSecrets());
            postAction.run(driver, channel, values, result);
            return result;
        });
    }

    /**
     * Sends the command as one step of a larger operation. The caller must already have validated the arguments.
     *
     * @return the fields of the request and of the reply
     */
    public FieldValues send(D driver, CommandChannel channel, FieldValues arguments) {
        return exchange(driver, channel, encode(arguments), arguments);
    }

    /** Encodes the request, without the fields that the {@link CommandSender} adds. */
    public Request encode(FieldValues arguments) {
        Request encoded = requestCustomizer.apply(Request.of(code, requestLayout.encode(arguments)));
        if (harmOf(arguments) != Harm.NONE) {
            encoded = encoded.changing();
        }
        return containsSecret(arguments) ? encoded.secret() : encoded;
    }

    private Harm harmOf(FieldValues arguments) {
        return irreversible.test(arguments) ? Harm.IRREVERSIBLE : metadata.harm;
    }

    /**
     * Returns whether the command's frames must be masked in logs. A password argument that has its default value does
     * not count as a secret, so frames stay readable if no password is used.
     */
    private boolean containsSecret(FieldValues arguments) {
        return secret.test(arguments)
                || replyLayout.fields().stream().anyMatch(FieldSpec::isSecret)
                || argumentSchema().fields().stream()
                        .anyMatch(field -> field.isSecret() && !isDefault(field, arguments));
    }

    private static boolean isDefault(FieldSpec<?> field, FieldValues arguments) {
        return Objects.deepEquals(arguments.find(field).orElse(null), field.defaultValue());
    }

    private FieldValues exchange(D driver, CommandChannel channel, Request encoded, FieldValues arguments) {
        Frame frame = sender.send(driver, channel, encoded, metadata.name, arguments);
        return replyLayout.decode(frame.data(), arguments).orElseThrow(() -> channel.malformedReplyFailure(frame));
    }
}
