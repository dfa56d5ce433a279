package io.github.camelrfid.internal.protocol.toy;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.codec.ScanningFrameDecoder;
import io.github.camelrfid.internal.reader.CommonOperations;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.PushModeStatus;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderEvent;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.TagDatabase;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A minimal fictional protocol with its own options, a tag database and a push mode. A frame consists of the byte AA,
 * the command, the data length and the data. Each tag id has eight bytes.
 */
public final class ToyProtocol implements ReaderProtocol<ToyProtocol.ToyDriver> {
    static final int START = 0xAA;
    static final int VERSION = 1;
    static final int INVENTORY = 4;
    static final int PUSHED = 5;
    static final int PEEK = 6;
    static final int REMOVE = 7;
    static final int BLINK = 8;

    private static final FieldSpec<Number> CHANNEL = FieldSpec.of(
                    "channel", NumberType.of(1, 9), "The channel on which the reader searches.")
            .withDefault(1);
    private static final FieldSpec<byte[]> LOGIN = FieldSpec.of(
                    "loginPassword", BytesType.of(2), "A password that the reader never checks.")
            .secret()
            .optional();

    @Override
    public ProtocolProfile profile() {
        return new ProtocolProfile(
                "toy",
                7000,
                null,
                null,
                null,
                Set.of(ReadSource.values()),
                Set.of(TagType.GEN2),
                false,
                List.of(CHANNEL, LOGIN));
    }

    @Override
    public ProtocolCodec codec(FieldValues options) {
        return new ToyCodec();
    }

    @Override
    public ToyDriver driver(ReaderSession session, FieldValues options) {
        return new ToyDriver(CHANNEL.encode(options));
    }

    @Override
    public OperationRegistry<ToyDriver> operations() {
        SingleCommandOperation<ToyDriver> blink = new SingleCommandOperation<ToyDriver>(
                        (driver, channel, request, name, arguments) -> channel.send(request),
                        BLINK,
                        "blink",
                        Harm.CHANGES,
                        "Blinks.")
                .takes(FieldSpec.of("times", NumberType.of(1, 9), "How many times to blink."))
                .returns(FieldSpec.of("blinked", NumberType.of(1, 9), "How many times the reader blinked."));
        CompositeOperation<ToyDriver> info = new CompositeOperation<ToyDriver>(
                        "info", Harm.NONE, "Returns the firmware version.")
                .sends(VERSION)
                .returns("firmware")
                .runs((driver, channel) -> ResultMaps.of(
                        "firmware", Hex.format(channel.send(Request.of(VERSION)).data())));
        return new OperationRegistry<>(List.of(CommonOperations.inventory(INVENTORY), info, blink), Map.of());
    }

    static byte[] frame(int code, byte[] data) {
        return ByteBuffer.allocate(3 + data.length)
                .put((byte) START)
                .put((byte) code)
                .put((byte) data.length)
                .put(data)
                .array();
    }

    static final class ToyDriver implements Driver, TagDatabase {
        private final byte[] channelArgument;

        ToyDriver(byte[] channel) {
            this.channelArgument = channel;
        }

        @Override
        public InventoryResult inventory(CommandChannel channel) {
            return new InventoryResult(
                    readsIn(channel.send(Request.of(INVENTORY, channelArgument).inventory(Duration.ZERO))), true);
        }

        @Override
        public void decode(Frame frame, Consumer<TagRead> reads, Consumer<ReaderEvent> events) {
            readsIn(frame).forEach(reads);
        }

        @Override
        public PushModeStatus queryPushMode(CommandChannel channel) {
            channel.probe();
            return new PushModeStatus(null, Duration.ZERO);
        }

        @Override
        public TagDatabase database() {
            return this;
        }

        @Override
        public long count(CommandChannel channel) {
            return peek(channel, 1).size();
        }

        @Override
        public List<StoredRecord> peek(CommandChannel channel, int maxRecords) {
            return stored(channel.send(Request.of(PEEK)));
        }

        @Override
        public List<StoredRecord> remove(CommandChannel channel, int maxRecords) {
            return stored(channel.send(Request.of(REMOVE).changing()));
        }

        private static List<StoredRecord> stored(Frame reply) {
            return readsIn(reply).stream()
                    .map(read -> new StoredRecord(ByteBuffer.wrap(read.tagId().bytes()), read))
                    .toList();
        }

        private static List<TagRead> readsIn(Frame frame) {
            return IntStream.range(0, frame.data().length / 8)
                    .mapToObj(n -> TagRead.of(TagType.GEN2, TagId.of(frame.data(), 8 * n, 8 * n + 8)))
                    .toList();
        }
    }

    private static final class ToyCodec implements ProtocolCodec {
        @Override
        public FrameDecoder newFrameDecoder() {
            return new ToyFrameDecoder();
        }

        @Override
        public byte[] encode(int address, Request request) {
            return frame(request.code(), request.data());
        }

        @Override
        public boolean mayBePushed(Frame frame) {
            return frame.code() == PUSHED;
        }

        @Override
        public int broadcastAddress() {
            return 0;
        }

        @Override
        public List<Request> probes() {
            return List.of(Request.of(VERSION), Request.of(2), Request.of(3));
        }

        @Override
        public BitSet findSecrets(byte[] frame, boolean fromHost) {
            return ProtocolCodec.secretRange(3, frame.length, 0, 0);
        }

        @Override
        public String noiseHint() {
            return "check that the reader speaks the protocol toy";
        }
    }

    private static final class ToyFrameDecoder extends ScanningFrameDecoder {
        @Override
        protected int measure(byte[] bytes, int from, int to) {
            if (bytes[from] != (byte) START) {
                return NO_FRAME;
            }
            return to - from < 3 ? TOO_SHORT_TO_TELL : 3 + (bytes[from + 2] & 0xFF);
        }

        @Override
        protected boolean isIntact(byte[] bytes, int from, int to) {
            return true;
        }

        @Override
        protected Frame parse(byte[] raw) {
            return new Frame(0, raw[1], 0, Arrays.copyOfRange(raw, 3, raw.length), raw);
        }
    }
}
