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
 * One row of a command table. It drives encoding, decoding, validation and the reference. A row is put together once,
 * by the methods that return it; then a table may list it as an operation, and procedures may {@link #send} it.
 *
 * @param <D> the driver
 */
public final class CommandOperation<D> implements Operation<D> {
    /**
     * What follows a command's success when it runs as an operation: a read-back, a wait, or more results.
     *
     * @param <D> the driver
     */
    @FunctionalInterface
    public interface PostAction<D> {
        /** Gets the values of request and reply, and the result to add to. */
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

    /** A command that does any harm counts as a change: it is never sent twice, and silence is an unknown outcome. */
    public CommandOperation(CommandSender<D> carrier, int code, String name, Harm harm, String description) {
        this.sender = carrier;
        this.code = code;
        this.metadata = new OperationMetadata(name, harm, description);
    }

    public CommandOperation<D> takes(MessageSegment... parts) {
        requestLayout = MessageLayout.of(parts);
        return this;
    }

    public CommandOperation<D> returns(MessageSegment... parts) {
        replyLayout = MessageLayout.of(parts);
        return this;
    }

    /** Arguments that run as they are: JSON, with single quotes for double ones. A row with none has {@code {}}. */
    public CommandOperation<D> example(String json) {
        metadata.example(json);
        return this;
    }

    /** What else the session must know, such as the action byte or a longer wait. */
    public CommandOperation<D> customizeRequest(UnaryOperator<Request> change) {
        requestCustomizer = change;
        return this;
    }

    /** A rule over several arguments, which throws {@link IllegalArgumentException}. */
    public CommandOperation<D> validatedBy(BiConsumer<FieldValues, OperationContext> rule) {
        validator = validator.andThen(rule);
        return this;
    }

    public CommandOperation<D> irreversibleWhen(Predicate<FieldValues> condition) {
        irreversible = condition;
        return this;
    }

    /** Its frames then hold a secret in a field that is not always one. */
    public CommandOperation<D> secretWhen(Predicate<FieldValues> condition) {
        secret = condition;
        return this;
    }

    /** With the names of the results that the sequel adds. */
    public CommandOperation<D> onSuccess(PostAction<D> next, String... results) {
        postAction = next;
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

    /** Sends it within a procedure, which has checked the values. Gives those of request and reply. */
    public FieldValues send(D driver, CommandChannel channel, FieldValues arguments) {
        return exchange(driver, channel, encode(arguments), arguments);
    }

    /** Without what its carrier adds. */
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

    /** A default is no secret, so the frames of someone who uses no password can be traced. */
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
