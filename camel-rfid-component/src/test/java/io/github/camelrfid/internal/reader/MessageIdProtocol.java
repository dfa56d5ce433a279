package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.codec.ReplyMatcher;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.codec.ScanningFrameDecoder;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A made-up protocol with the traits of LLRP: replies carry a message id, a connection starts and ends with a handshake, and the
 * reader sends keep-alives that must be acknowledged. A frame has three bytes: command, message id and value.
 */
final class MessageIdProtocol implements ReaderProtocol<Driver>, ProtocolCodec {
    static final int HELLO = 1;
    static final int GOODBYE = 2;
    static final int PING = 3;
    static final int ECHO = 4;
    static final int KEEP_ALIVE = 5;
    static final int KEEP_ALIVE_ACK = 6;
    static final int ANTENNA_FAULT = 7;

    @Override
    public ProtocolProfile profile() {
        return new ProtocolProfile(
                "numbered", 1, null, null, null, Set.of(ReadSource.PUSH), Set.of(), false, List.of());
    }

    @Override
    public ProtocolCodec codec(FieldValues options) {
        return this;
    }

    @Override
    public OperationRegistry<Driver> operations() {
        return new OperationRegistry<>(List.of(), Map.of());
    }

    @Override
    public Driver driver(ReaderSession session, FieldValues options) {
        return new Driver() {
            @Override
            public InventoryResult inventory(CommandChannel channel) {
                return new InventoryResult(List.of(), true);
            }

            @Override
            public void onConnect(CommandChannel channel) {
                channel.send(Request.of(HELLO));
            }

            @Override
            public void onClose(Consumer<Consumer<CommandChannel>> link) {
                link.accept(channel -> channel.send(Request.of(GOODBYE)));
            }

            @Override
            public void decode(Frame frame, Consumer<TagRead> reads, Consumer<ReaderEvent> events) {
                if (frame.code() == KEEP_ALIVE) {
                    session.sendWithoutReply(Request.of(KEEP_ALIVE_ACK));
                } else {
                    events.accept(new ReaderEvent.Fault(new RefusedException("The antenna is unplugged", "", "")));
                }
            }
        };
    }

    @Override
    public FrameDecoder newFrameDecoder() {
        return new ScanningFrameDecoder() {
            @Override
            protected int measure(byte[] bytes, int from, int to) {
                return 3;
            }

            @Override
            protected boolean isIntact(byte[] bytes, int from, int to) {
                return true;
            }

            @Override
            protected Frame parse(byte[] raw) {
                return new Frame(0, raw[0], 0, new byte[] {raw[2]}, raw);
            }
        };
    }

    @Override
    public ReplyMatcher newReplyMatcher() {
        Map<Byte, Request> byId = new HashMap<>();
        return new ReplyMatcher() {
            @Override
            public void add(Request request) {
                byId.put((byte) request.messageId(), request);
            }

            @Override
            public Request match(Frame frame) {
                return mayBePushed(frame) ? null : byId.remove(frame.raw()[1]);
            }

            @Override
            public boolean hasUnanswered() {
                return false;
            }

            @Override
            public boolean needsProbeBefore(int code) {
                return false;
            }

            @Override
            public Request chooseProbe(int code) {
                return probes().get(0);
            }
        };
    }

    @Override
    public byte[] encode(int address, Request request) {
        return new byte[] {
            (byte) request.code(), (byte) request.messageId(), request.data().length == 0 ? 0 : request.data()[0]
        };
    }

    @Override
    public int broadcastAddress() {
        return 0;
    }

    @Override
    public List<Request> probes() {
        return List.of(Request.of(PING));
    }

    @Override
    public boolean mayBePushed(Frame frame) {
        return frame.code() >= KEEP_ALIVE;
    }

    @Override
    public BitSet findSecrets(byte[] frame, boolean fromHost) {
        return new BitSet();
    }

    @Override
    public String noiseHint() {
        return "check the test";
    }
}
