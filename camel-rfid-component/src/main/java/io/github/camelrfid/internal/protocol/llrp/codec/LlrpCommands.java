package io.github.camelrfid.internal.protocol.llrp.codec;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a request, and turns the status of its reply into a result or an exception. */
public final class LlrpCommands {
    private static final Logger LOG = LoggerFactory.getLogger(LlrpCommands.class);

    private LlrpCommands() {}

    /** Returns the parameters of the reply, or throws a {@link RefusedException} if the reader refuses the request. */
    public static LlrpParameterList call(CommandChannel channel, Request request) {
        return query(channel, request, parameters -> parameters);
    }

    /**
     * Sends the request, and parses the parameters of the reply. Throws a {@link RefusedException} if the reader
     * refuses the request, and the exception from {@link CommandChannel#malformedReplyFailure} if the reply is
     * malformed.
     */
    public static <T> T query(CommandChannel channel, Request request, Function<LlrpParameterList, T> parser) {
        return exchange(channel, request, reply -> {
            LlrpStatus status = LlrpStatus.of(reply);
            if (!status.isSuccess()) {
                throw refusal(channel, MessageType.nameOf(request.code()), status);
            }
            return parser.apply(LlrpStatus.parametersOf(reply));
        });
    }

    /** Works like {@link #query}, but returns empty if the reader refuses the request or its reply is malformed. */
    public static <T> Optional<T> tryQuery(
            CommandChannel channel, Request request, Function<LlrpParameterList, T> parser) {
        Frame reply = channel.send(request);
        try {
            LlrpStatus status = LlrpStatus.of(reply);
            if (status.isSuccess()) {
                return Optional.of(parser.apply(LlrpStatus.parametersOf(reply)));
            }
            LOG.debug("The {} refused {}: {}", channel.session(), MessageType.nameOf(request.code()), status.meaning());
        } catch (MalformedMessageException e) {
            channel.session().onMalformedFrame(reply);
        }
        return Optional.empty();
    }

    /** Returns the status of the reply, whether or not the reader accepts the request. */
    public static LlrpStatus tryCall(CommandChannel channel, Request request) {
        return exchange(channel, request, LlrpStatus::of);
    }

    /**
     * Returns the exception for a status other than success. {@code what} names the request that the reader refused.
     */
    public static RefusedException refusal(CommandChannel channel, String what, LlrpStatus status) {
        return RfidExceptions.refused(channel.session(), what, Hex.ofWord(status.code()), status.meaning());
    }

    /** Builds one of the requests whose only field is the id of a ROSpec or AccessSpec. */
    public static Request forSpec(int messageType, long specId) {
        return LlrpWriter.message(messageType).u32(specId).toRequest();
    }

    /** Sends the request and parses the whole reply, whatever its status. */
    public static <T> T exchange(CommandChannel channel, Request request, Function<Frame, T> parser) {
        Frame reply = channel.send(request);
        try {
            return parser.apply(reply);
        } catch (MalformedMessageException e) {
            throw channel.malformedReplyFailure(reply);
        }
    }
}
