package io.github.camelrfid.gateway.site;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.format.CloudEventWriter;
import io.github.camelrfid.internal.format.EpcisWriter;
import java.time.Clock;
import java.util.List;
import java.util.stream.Collectors;

/** The form in which an output writes events. */
public sealed interface EventFormat {

    /** Returns one event as a line of JSON. */
    String write(RfidEvent event);

    /** Returns several events as one JSON document. */
    String writeBatch(List<RfidEvent> events);

    String contentType();

    default String batchContentType() {
        return contentType();
    }

    /** The JSON that {@code rfid watch} prints. A batch is an array. */
    record PlainJson() implements EventFormat {
        @Override
        public String write(RfidEvent event) {
            return event.toJson();
        }

        @Override
        public String writeBatch(List<RfidEvent> events) {
            return events.stream().map(this::write).collect(Collectors.joining(",", "[", "]"));
        }

        @Override
        public String contentType() {
            return "application/json";
        }
    }

    /** CloudEvents in the structured JSON format. A batch is an array. */
    record CloudEvents() implements EventFormat {
        @Override
        public String write(RfidEvent event) {
            return CloudEventWriter.write(event);
        }

        @Override
        public String writeBatch(List<RfidEvent> events) {
            return CloudEventWriter.writeBatch(events);
        }

        @Override
        public String contentType() {
            return CloudEventWriter.CONTENT_TYPE;
        }

        @Override
        public String batchContentType() {
            return "application/cloudevents-batch+json";
        }
    }

    /** EPCIS 2.0 documents. A batch is one document. */
    record Epcis(EpcisWriter writer, Clock clock) implements EventFormat {
        @Override
        public String write(RfidEvent event) {
            return writer.write(event, clock.instant());
        }

        @Override
        public String writeBatch(List<RfidEvent> events) {
            return writer.write(events, clock.instant());
        }

        @Override
        public String contentType() {
            return EpcisWriter.CONTENT_TYPE;
        }
    }
}
