package io.github.camelrfid.internal.camel.producer;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.camel.HeaderNames;
import io.github.camelrfid.internal.camel.TagIdHeader;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.PreparedOperation;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.session.FailureReason;
import io.github.camelrfid.operation.Harm;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/**
 * Validates a message against the endpoint's options, and turns it into a prepared operation. It sends nothing to the
 * reader.
 */
record RequestPlanner<D extends Driver>(ProducerSpec<D> spec) {
    private static final String TAG_ID = "tagId";
    private static final String TID = "tid";

    /** A validated request, with the operation and arguments from which it was prepared. */
    record PlannedRequest<D>(PreparedOperation<D> plan, Operation<D> operation, Map<String, Object> arguments) {
        /** Omits the arguments, which may be secrets. */
        @Override
        public String toString() {
            return operation.name();
        }
    }

    /** @throws InvalidRequestException if the message is not a valid request, or the endpoint does not allow it */
    PlannedRequest<D> plan(Message message, OperationContext context) {
        String byHeader = message.getHeader(HeaderNames.OPERATION, String.class);
        String expected = byHeader == null ? spec.defaultOperation() : requireAllowed(byHeader);
        Optional<String> binary = expected == null
                ? Optional.empty()
                : spec.operations().get(expected).binaryArgument();
        boolean maybeLarge = binary.isPresent()
                || (byHeader == null && !spec.allowedOperations().isEmpty());
        RequestBody body;
        try {
            body = RequestBody.of(message, binary, maybeLarge);
        } catch (IllegalArgumentException e) {
            throw new InvalidRequestException("Cannot use the message body: " + e.getMessage());
        }
        Operation<D> operation = spec.operations().get(chooseOperation(expected, byHeader != null, body.operation()));
        Map<String, Object> arguments = mergeArguments(operation, body);
        if (operation.argumentSchema().field(TAG_ID).isPresent()) {
            TagIdHeader.requireSameTid(
                    message, arguments.get(TID), operation.name() + " on reader " + context.reader());
        }
        Object tagIdHeader = TagIdHeader.setByRoute(message);
        PreparedOperation<D> plan = tagIdHeader == null
                ? spec.operations().prepare(operation.name(), arguments, context)
                : planForTag(tagIdHeader, operation, arguments, context);
        if (plan.harm().compareTo(spec.maxHarm()) > 0) {
            String harm = "This request for " + operation.name()
                    + (plan.harm() == Harm.IRREVERSIBLE ? " is irreversible" : " changes something");
            throw FailureReason.EXCEEDS_MAX_HARM.attachTo(
                    new InvalidRequestException(harm + ", and the endpoint has maxHarm=" + spec.maxHarm()), harm);
        }
        return new PlannedRequest<>(plan, operation, arguments);
    }

    /**
     * Plans a request for a message in which the route has set the header {@code CamelRfidTagId}. The request is
     * refused if it could reach any tag other than the one in that header.
     */
    private PreparedOperation<D> planForTag(
            Object header, Operation<D> operation, Map<String, Object> arguments, OperationContext context) {
        String request = operation.name() + " on reader " + context.reader();
        Optional<FieldSpec<?>> tagId = operation.argumentSchema().field(TAG_ID);
        try {
            tagId.ifPresent(field -> TagIdHeader.requireSameTag(header, field, arguments.get(TAG_ID), request));
        } catch (IllegalArgumentException e) {
            throw RfidExceptions.invalidRequest(operation.name(), e);
        }
        PreparedOperation<D> plan = spec.operations().prepare(operation.name(), arguments, context);
        if (tagId.isPresent() || !context.allowUnaddressed()) {
            return plan;
        }
        // The header names a tag, but this operation has no tagId argument (raw, for example). Such a request must be
        // rejected if it would change whichever tag happens to answer. To find that out, prepare the request again with
        // allowUnaddressed=false, which throws in exactly that case.
        OperationContext addressedOnly = new OperationContext(
                context.reader(),
                context.revealSecrets(),
                false,
                context.shared(),
                context.readFilter(),
                context.progress());
        try {
            return spec.operations().prepare(operation.name(), arguments, addressedOnly);
        } catch (InvalidRequestException e) {
            throw TagIdHeader.unaddressed(header, request);
        }
    }

    private String chooseOperation(@Nullable String expected, boolean byHeader, @Nullable Object byBody) {
        if (byBody == null) {
            if (expected == null) {
                throw new InvalidRequestException(
                        "The message names no operation. Set the body field 'operation' or the" + " header "
                                + HeaderNames.OPERATION);
            }
            return expected;
        }
        if (!(byBody instanceof CharSequence)) {
            throw new InvalidRequestException("'operation' must be the name of an operation");
        }
        String named = requireAllowed(byBody.toString());
        if (byHeader && !named.equals(expected)) {
            throw new InvalidRequestException(
                    "The header " + HeaderNames.OPERATION + " names " + expected + ", but the body names " + named);
        }
        return named;
    }

    private String requireAllowed(String given) {
        String name = spec.operations().get(given.strip()).name();
        if (name.equals(spec.defaultOperation()) || spec.allowedOperations().contains(name)) {
            return name;
        }
        throw new InvalidRequestException("A message may not choose the operation " + name + ": "
                + (spec.allowedOperations().isEmpty()
                        ? "the URI has operation=" + spec.defaultOperation() + " and no allowedOperations"
                        : "allowedOperations are " + String.join(", ", spec.allowedOperations())));
    }

    private Map<String, Object> mergeArguments(Operation<D> operation, RequestBody body) {
        ArgumentSchema schema = operation.argumentSchema();
        Map<String, Object> arguments;
        try {
            arguments = schema.flatten(body.argumentsOf(operation, spec.operations()));
        } catch (IllegalArgumentException e) {
            throw RfidExceptions.invalidRequest(operation.name(), e);
        }
        Map<String, Object> inherited = new HashMap<>(body.inheritedArguments());
        // If the URI names a tag with arg.tagId or arg.tid, ignore both the tagId and the tid of the event in the body.
        // Otherwise the request could combine the id of one tag with the TID of another.
        if (Stream.of(TAG_ID, TID)
                .anyMatch(name ->
                        spec.arguments().containsKey(name) && schema.field(name).isPresent())) {
            inherited.keySet().removeAll(List.of(TAG_ID, TID));
        }
        forEachAccepted(schema, inherited, arguments::putIfAbsent);
        forEachAccepted(schema, spec.secrets(), arguments::putIfAbsent);
        forEachAccepted(schema, spec.arguments(), arguments::put);
        return arguments;
    }

    /** Calls {@code use} for each entry of {@code values} whose name is an argument in the schema. */
    private static void forEachAccepted(ArgumentSchema schema, Map<String, ?> values, BiConsumer<String, Object> use) {
        values.forEach((name, value) -> schema.field(name).ifPresent(field -> use.accept(name, value)));
    }
}
