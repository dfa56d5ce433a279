package io.github.camelrfid.internal.camel;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Plan;
import io.github.camelrfid.internal.reader.command.Terms;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Form;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.operation.Harm;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** Turns a message into a plan, within what the endpoint allows. It sends nothing. */
final class Requests<D extends Driver> {
    private static final int MAX_BYTES = 1 << 20;
    private static final String TAG_ID = "tagId";

    /** A checked request, with the operation and arguments from which its plan was made. */
    record Planned<D>(Plan<D> plan, Operation<D> operation, Map<String, Object> arguments) {
        /** Omits the arguments, which may be secrets. */
        @Override
        public String toString() {
            return operation.name();
        }
    }

    private final ProducerSpec<D> spec;

    Requests(ProducerSpec<D> spec) {
        this.spec = spec;
    }

    /** Throws {@link InvalidRequestException}, naming the argument and what is allowed. */
    Planned<D> plan(Message message, Terms terms) {
        String byHeader = message.getHeader(Headers.OPERATION, String.class);
        String expected = byHeader == null ? spec.operation() : permitted(byHeader);
        Optional<String> binary = expected == null
                ? Optional.empty()
                : spec.operations().named(expected).binaryArgument();
        boolean maybeLarge =
                binary.isPresent() || (byHeader == null && !spec.allowed().isEmpty());
        RequestBody body;
        try {
            body = RequestBody.of(message, binary, maybeLarge ? Json.MAX_CHARS : MAX_BYTES);
        } catch (IllegalArgumentException e) {
            throw new InvalidRequestException("Cannot take the message's body: " + e.getMessage());
        }
        Operation<D> operation = spec.operations().named(choose(expected, byHeader != null, body.operation()));
        Map<String, Object> arguments = arguments(operation, body);
        Object tagIdHeader = TagIdHeader.setByRoute(message);
        Plan<D> plan = tagIdHeader == null
                ? spec.operations().plan(operation.name(), arguments, terms)
                : planForTag(tagIdHeader, operation, arguments, terms);
        if (plan.harm().compareTo(spec.maxHarm()) > 0) {
            throw new InvalidRequestException("This request for " + operation.name()
                    + (plan.harm() == Harm.IRREVERSIBLE ? " is irreversible" : " changes something")
                    + ", and the endpoint has maxHarm=" + spec.maxHarm());
        }
        return new Planned<>(plan, operation, arguments);
    }

    /** Plans a request whose route has set {@code CamelRfidTagId}. The request must not reach any other tag. */
    private Plan<D> planForTag(Object header, Operation<D> operation, Map<String, Object> arguments, Terms terms) {
        String request = operation.name() + " on reader " + terms.reader();
        Optional<Field<?>> tagId = operation.form().field(TAG_ID);
        try {
            tagId.ifPresent(field -> TagIdHeader.requireSameTag(header, field, arguments.get(TAG_ID), request));
        } catch (IllegalArgumentException e) {
            throw Failures.invalid(operation.name(), e);
        }
        Plan<D> plan = spec.operations().plan(operation.name(), arguments, terms);
        if (tagId.isPresent() || !terms.allowUnaddressed()) {
            return plan;
        }
        // An operation without a tagId, such as raw, changes an arbitrary tag exactly if it needs allowUnaddressed.
        Terms addressedOnly = new Terms(
                terms.reader(), terms.revealSecrets(), false, terms.shared(), terms.listed(), terms.progress());
        try {
            return spec.operations().plan(operation.name(), arguments, addressedOnly);
        } catch (InvalidRequestException e) {
            throw TagIdHeader.unaddressed(header, request);
        }
    }

    private String choose(@Nullable String expected, boolean byHeader, @Nullable Object byBody) {
        if (byBody == null) {
            if (expected == null) {
                throw new InvalidRequestException("The message names no operation. Give it the field 'operation' or the"
                        + " header " + Headers.OPERATION);
            }
            return expected;
        }
        if (!(byBody instanceof CharSequence)) {
            throw new InvalidRequestException("'operation' must be the name of an operation");
        }
        String named = permitted(byBody.toString());
        if (byHeader && !named.equals(expected)) {
            throw new InvalidRequestException(
                    "The header " + Headers.OPERATION + " names " + expected + ", and the body " + named);
        }
        return named;
    }

    private String permitted(String given) {
        String name = spec.operations().named(given.strip()).name();
        if (name.equals(spec.operation()) || spec.allowed().contains(name)) {
            return name;
        }
        throw new InvalidRequestException("A message may not choose the operation " + name + ": "
                + (spec.allowed().isEmpty()
                        ? "the URI has operation=" + spec.operation() + " and no allowedOperations"
                        : "allowedOperations are " + String.join(", ", spec.allowed())));
    }

    private Map<String, Object> arguments(Operation<D> operation, RequestBody body) {
        Form form = operation.form();
        Map<String, Object> arguments;
        try {
            arguments = form.flat(body.argumentsOf(operation, spec.operations()));
        } catch (IllegalArgumentException e) {
            throw Failures.invalid(operation.name(), e);
        }
        takenBy(form, body.offered(), arguments::putIfAbsent);
        takenBy(form, spec.secrets(), arguments::putIfAbsent);
        takenBy(form, spec.arguments(), arguments::put);
        return arguments;
    }

    /** The endpoint's values and an event's serve each operation that takes them. */
    private static void takenBy(Form form, Map<String, ?> values, BiConsumer<String, Object> use) {
        values.forEach((name, value) -> form.field(name).ifPresent(field -> use.accept(name, value)));
    }
}
