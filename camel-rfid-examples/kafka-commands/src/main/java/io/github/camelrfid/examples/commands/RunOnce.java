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

/** Replaces a request by its answer or by its dead letter. However often a request comes, the reader gets it at most once. */
final class RunOnce implements Processor {
    /** An exchange property that is true for a dead letter. */
    static final String DEAD = "dead";

    private final Ledger ledger;
    private final ProducerTemplate reader;

    RunOnce(Ledger ledger, ProducerTemplate reader) {
        this.ledger = ledger;
        this.reader = reader;
    }

    @Override
    public void process(Exchange exchange) throws SQLException {
        Message message = exchange.getMessage();
        String source = message.getHeader(KafkaConstants.TOPIC) + "-" + message.getHeader(KafkaConstants.PARTITION)
                + "@" + message.getHeader(KafkaConstants.OFFSET);
        // The sender's key and headers may hold anything, and would travel on.
        message.removeHeaders("*");
        Command command = null;
        try {
            command = Command.parse(message.getBody(byte[].class));
            message.setBody(answer(command));
            message.setHeader(KafkaConstants.KEY, command.id());
        } catch (InvalidRequestException e) {
            message.setBody(DeadLetter.of(command, e, source));
            exchange.setProperty(DEAD, true);
        }
    }

    private String answer(Command command) throws SQLException {
        Optional<Ledger.Entry> earlier = ledger.begin(command.id(), command.fingerprint());
        if (earlier.isEmpty()) {
            String answer = withId(command, run(command));
            ledger.finish(command.id(), answer);
            return answer;
        }
        if (!earlier.get().fingerprint().equals(command.fingerprint())) {
            throw new InvalidRequestException("Another request has had this " + Command.ID + ". Give each its own");
        }
        String answer = earlier.get().answer();
        return answer != null
                ? answer
                : withId(
                        command,
                        new OperationResult(new OutcomeUnknownException(
                                        "The gateway stopped while this request ran, and has not run it again. Look at the tag before you repeat it with a new "
                                                + Command.ID)
                                .toMap()));
    }

    private OperationResult run(Command command) throws SQLException {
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

    private static String withId(Command command, OperationResult result) {
        Map<String, Object> fields = new LinkedHashMap<>(Map.of(Command.ID, command.id()));
        fields.putAll(result);
        return new OperationResult(fields).toString();
    }
}
