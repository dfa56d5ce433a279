package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Form;
import io.github.camelrfid.internal.reader.field.Layout;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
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
public final class Command<D> implements Operation<D> {
    /**
     * What follows a command's success when it runs as an operation: a read-back, a wait, or more results.
     *
     * @param <D> the driver
     */
    @FunctionalInterface
    public interface Sequel<D> {
        /** Gets the values of request and reply, and the result to add to. */
        void run(D driver, CommandChannel channel, Values values, Map<String, Object> result);
    }

    private final Carrier<D> carrier;
    private final int code;
    private final Entry entry;
    private Layout request = Layout.EMPTY;
    private Layout reply = Layout.EMPTY;
    private UnaryOperator<Request> traits = UnaryOperator.identity();
    private BiConsumer<Values, Terms> check = (arguments, terms) -> {};
    private Predicate<Values> irreversible = arguments -> false;
    private Predicate<Values> secret = arguments -> false;
    private Sequel<D> sequel = (driver, channel, values, result) -> {};
    private List<String> moreResults = List.of();

    /** A command that does any harm counts as a change: it is never sent twice, and silence is an unknown outcome. */
    public Command(Carrier<D> carrier, int code, String name, Harm harm, String description) {
        this.carrier = carrier;
        this.code = code;
        this.entry = new Entry(name, harm, description);
    }

    public Command<D> takes(Part... parts) {
        request = Layout.of(parts);
        return this;
    }

    public Command<D> returns(Part... parts) {
        reply = Layout.of(parts);
        return this;
    }

    /** Arguments that run as they are: JSON, with single quotes for double ones. A row with none has {@code {}}. */
    public Command<D> example(String json) {
        entry.example(json);
        return this;
    }

    /** What else the session must know, such as the action byte or a longer wait. */
    public Command<D> sentAs(UnaryOperator<Request> change) {
        traits = change;
        return this;
    }

    /** A rule over several arguments, which throws {@link IllegalArgumentException}. */
    public Command<D> checks(BiConsumer<Values, Terms> rule) {
        check = check.andThen(rule);
        return this;
    }

    public Command<D> irreversibleWhen(Predicate<Values> condition) {
        irreversible = condition;
        return this;
    }

    /** Its frames then hold a secret in a field that is not always one. */
    public Command<D> secretWhen(Predicate<Values> condition) {
        secret = condition;
        return this;
    }

    /** With the names of the results that the sequel adds. */
    public Command<D> then(Sequel<D> next, String... results) {
        sequel = next;
        moreResults = List.of(results);
        return this;
    }

    public int code() {
        return code;
    }

    @Override
    public String name() {
        return entry.name;
    }

    @Override
    public Form form() {
        return new Form(Stream.concat(carrier.fields().stream(), request.fields().stream())
                .toList());
    }

    @Override
    public OperationInfo info() {
        Stream<String> results = Stream.concat(reply.fields().stream().map(Field::name), moreResults.stream());
        return entry.info(List.of(code), form(), results.toList());
    }

    @Override
    public Plan<D> plan(Values arguments, Terms terms) {
        check.accept(arguments, terms);
        Harm harm = carrier.check(arguments, terms, harmOf(arguments));
        Request encoded = encode(arguments);
        return new Plan.Talk<>(harm, (driver, channel) -> {
            Values values = exchange(driver, channel, encoded, arguments);
            Map<String, Object> result = reply.show(values, terms.revealSecrets());
            sequel.run(driver, channel, values, result);
            return result;
        });
    }

    /** Sends it within a procedure, which has checked the values. Gives those of request and reply. */
    public Values send(D driver, CommandChannel channel, Values arguments) {
        return exchange(driver, channel, encode(arguments), arguments);
    }

    /** Without what its carrier adds. */
    public Request encode(Values arguments) {
        Request encoded = traits.apply(Request.of(code, request.encode(arguments)));
        if (harmOf(arguments) != Harm.NONE) {
            encoded = encoded.changing();
        }
        return holdsSecret(arguments) ? encoded.secret() : encoded;
    }

    private Harm harmOf(Values arguments) {
        return irreversible.test(arguments) ? Harm.IRREVERSIBLE : entry.harm;
    }

    /** A default is no secret, so the frames of someone who uses no password can be traced. */
    private boolean holdsSecret(Values arguments) {
        return secret.test(arguments)
                || reply.fields().stream().anyMatch(Field::isSecret)
                || form().fields().stream().anyMatch(field -> field.isSecret() && !isDefault(field, arguments));
    }

    private static boolean isDefault(Field<?> field, Values arguments) {
        return Objects.deepEquals(arguments.find(field).orElse(null), field.fallback());
    }

    private Values exchange(D driver, CommandChannel channel, Request encoded, Values arguments) {
        Frame frame = carrier.carry(driver, channel, encoded, entry.name, arguments);
        return reply.decode(frame.data(), arguments).orElseThrow(() -> channel.malformedReplyFailure(frame));
    }
}
