package io.github.camelrfid.internal.protocol.llrp.report;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFieldDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameter;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameterList;
import io.github.camelrfid.internal.protocol.llrp.codec.MalformedMessageException;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A parsed READER_EVENT_NOTIFICATION, the LLRP message with which a reader reports events other than tag reads.
 *
 * @param time null if the reader sent no time
 * @param events the events that the driver acts on. Others, such as frequency hops, are left out
 */
public record ReaderEventNotification(@Nullable ReaderTime time, List<Event> events) {
    /** One event of a notification. */
    public sealed interface Event {}

    /** The reader has accepted this connection. */
    public record Connected() implements Event {}

    /** Another client has tried to connect, and the reader has kept this connection. */
    public record OtherClientRejected() implements Event {}

    /** The reader is about to close the connection. */
    public record Closing() implements Event {}

    /** The level of an input has changed. */
    public record InputChanged(int pin, boolean high) implements Event {}

    /** A ROSpec has started, or has ended or been preempted. */
    public record RoSpecChanged(long id, boolean started) implements Event {}

    /** The reader's report buffer is filling up. */
    public record BufferFilling(int percent) implements Event {}

    /** The reader's report buffer has overflowed, so reads are lost. */
    public record BufferOverflowed() implements Event {}

    /** The reader reports a problem of its own. */
    public record ReaderProblem(String text) implements Event {}

    /** An antenna was plugged in or unplugged. */
    public record AntennaChanged(int antenna, boolean connected) implements Event {}

    /** Parses the message, or throws a {@link MalformedMessageException}. */
    public static ReaderEventNotification parse(Frame message) {
        LlrpParameterList content = LlrpFieldDecoder.of(message)
                .parameters()
                .require(ParameterType.READER_EVENT_NOTIFICATION_DATA)
                .fields()
                .parameters();
        ReaderTime time = content.first(ParameterType.UTC_TIMESTAMP)
                .or(() -> content.first(ParameterType.UPTIME))
                .map(stamp -> new ReaderTime(stamp.fields().u64(), stamp.type() == ParameterType.UTC_TIMESTAMP))
                .orElse(null);
        return new ReaderEventNotification(
                time,
                content.all().stream()
                        .flatMap(parameter -> Stream.ofNullable(parseEvent(parameter)))
                        .toList());
    }

    private static @Nullable Event parseEvent(LlrpParameter parameter) {
        LlrpFieldDecoder fields = parameter.fields();
        return switch (parameter.type()) {
            case ParameterType.GPI_EVENT -> new InputChanged(fields.u16(), fields.flag());
            case ParameterType.REPORT_BUFFER_LEVEL_WARNING_EVENT -> new BufferFilling(fields.u8());
            case ParameterType.REPORT_BUFFER_OVERFLOW_ERROR_EVENT -> new BufferOverflowed();
            case ParameterType.READER_EXCEPTION_EVENT -> new ReaderProblem(fields.text());
            case ParameterType.CONNECTION_CLOSE_EVENT -> new Closing();
            case ParameterType.ROSPEC_EVENT -> {
                boolean started = fields.u8() == 0;
                yield new RoSpecChanged(fields.u32(), started);
            }
            case ParameterType.ANTENNA_EVENT -> {
                boolean connected = fields.u8() != 0;
                yield new AntennaChanged(fields.u16(), connected);
            }
            case ParameterType.CONNECTION_ATTEMPT_EVENT ->
                switch (fields.u16()) {
                    case 0 -> new Connected();
                    case 4 -> new OtherClientRejected();
                    default -> null;
                };
            default -> null;
        };
    }
}
