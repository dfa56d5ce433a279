package io.github.camelrfid.examples.commands;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.operation.OperationResult;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.CamelExecutionException;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.component.kafka.KafkaConstants;

/**
 * Executes the request in a Kafka record, and replaces the message body with the result. An invalid request is replaced
 * with an error message for the dead letter topic. A request is sent to the reader at most once, however often Kafka
 * delivers it.
 */
final class IdempotentCommandProcessor implements Processor {
    /** The name of the exchange property that is true if the message must go to the dead letter topic. */
    static final String IS_DEAD_LETTER = "dead";

    private final RequestDeduplicationStore ledger;
    private final ProducerTemplate reader;

    IdempotentCommandProcessor(RequestDeduplicationStore ledger, ProducerTemplate reader) {
        this.ledger = ledger;
        this.reader = reader;
    }

    @Override
    public void process(Exchange exchange) throws SQLException {
        Message message = exchange.getMessage();
        String source = message.getHeader(KafkaConstants.TOPIC) + "-" + message.getHeader(KafkaConstants.PARTITION)
                + "@" + message.getHeader(KafkaConstants.OFFSET);
        // Do not forward the sender's key and headers, because they may contain secrets.
        message.removeHeaders("*");
        CommandRequest command = null;
        try {
            command = CommandRequest.parse(message.getBody(byte[].class));
            message.setBody(answer(command));
            message.setHeader(KafkaConstants.KEY, command.id());
        } catch (InvalidRequestException e) {
            message.setBody(DeadLetterFormatter.of(command, e, source));
            exchange.setProperty(IS_DEAD_LETTER, true);
        }
    }

    private String answer(CommandRequest command) throws SQLException {
        Optional<RequestDeduplicationStore.Entry> earlier = ledger.begin(command.id(), command.fingerprint());
        if (earlier.isEmpty()) {
            String answer = withId(command, run(command));
            ledger.finish(command.id(), answer);
            return answer;
        }
        if (!earlier.get().fingerprint().equals(command.fingerprint())) {
            throw new InvalidRequestException(
                    "A different request already used this " + CommandRequest.ID + ". Give each request a unique id");
        }
        String answer = earlier.get().answer();
        return answer != null
                ? answer
                : withId(
                        command,
                        new OperationResult(new OutcomeUnknownException(
                                        "The gateway stopped during this request and did not run it again. Read the tag back before retrying with a new "
                                                + CommandRequest.ID)
                                .toMap()));
    }

    private OperationResult run(CommandRequest command) throws SQLException {
        try {
            return reader.requestBody((Object) command.request(), OperationResult.class);
        } catch (CamelExecutionException e) {
            if (e.getCause() instanceof InvalidRequestException invalid) {
                ledger.forget(command.id());
                throw invalid;
            }
            if (e.getCause() instanceof RfidException failure) {
                return new OperationResult(failure.toMap());
            }
            throw e;
        }
    }

    private static String withId(CommandRequest command, OperationResult result) {
        Map<String, Object> fields = new LinkedHashMap<>(Map.of(CommandRequest.ID, command.id()));
        fields.putAll(result);
        return new OperationResult(fields).toString();
    }
}
