package io.github.camelrfid.cli.command.probe;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.link.tcp.HostAndPort;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCodec;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpStatus;
import io.github.camelrfid.internal.protocol.llrp.codec.MalformedMessageException;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.Vendor;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;
import io.github.camelrfid.internal.text.Json;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * Recognizes an LLRP reader by the message that it sends first, and asks for its capabilities. This class does not use
 * the component's LLRP driver, which would disturb another program that uses the reader. The driver would delete that
 * program's inventory and access settings (ROSpecs and AccessSpecs), and would take the reads that the reader has
 * buffered.
 */
final class LlrpProbe implements FrameDecoder.Sink {
    private final LlrpCodec codec = new LlrpCodec();
    private final FrameDecoder decoder = codec.newFrameDecoder();
    private final Deque<Frame> received = new ArrayDeque<>();
    private final Socket socket;
    private boolean receivedOtherProtocol;

    private LlrpProbe(Socket socket) {
        this.socket = socket;
    }

    /**
     * Returns a description of the LLRP reader at the address. If the device does not identify itself as an LLRP
     * reader, nothing is sent to it and the result is empty.
     *
     * @throws IOException if the connection cannot be opened
     */
    @SuppressWarnings("AddressSelection") // The driver also connects only to the first address of a host name.
    static Optional<String> describe(HostAndPort address, Duration greetingTimeout, Duration linkTimeout)
            throws IOException {
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(address.host(), address.port()), toMillis(linkTimeout.toNanos()));
            LlrpProbe probe = new LlrpProbe(socket);
            return probe.await(MessageType.READER_EVENT_NOTIFICATION, greetingTimeout)
                    .map(greeting -> probe.codec
                            .findConnectionRefusal(greeting)
                            .map(reason -> "Found an LLRP reader, but " + reason)
                            .orElseGet(() -> probe.identify(linkTimeout)));
        }
    }

    private String identify(Duration timeout) {
        Request request =
                Request.of(MessageType.GET_READER_CAPABILITIES, (byte) 0).withMessageId(1);
        try {
            socket.getOutputStream().write(codec.encode(0, request));
            Frame reply = await(MessageType.replyTo(request.code()), timeout).orElseThrow(EOFException::new);
            LlrpStatus status = LlrpStatus.of(reply);
            if (!status.isSuccess()) {
                return "Found an LLRP reader, but it refused to send its capabilities: " + status.meaning();
            }
            LlrpReaderCapabilities capabilities = LlrpReaderCapabilities.parse(LlrpStatus.parametersOf(reply));
            Map<String, Object> info = new LinkedHashMap<>();
            info.put("vendor", Vendor.nameOf(capabilities.vendor()));
            info.put("model", capabilities.model());
            info.put("firmware", capabilities.firmware());
            info.put("antennas", capabilities.antennas());
            return "Found: " + Json.write(info);
        } catch (IOException | MalformedMessageException e) {
            return "Found an LLRP reader, but it did not send its capabilities";
        }
    }

    /** Returns the next message of the given type, unless the time runs out, the link ends or the bytes are not LLRP. */
    private Optional<Frame> await(int type, Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        byte[] buffer = new byte[8192];
        try {
            while (true) {
                for (Frame frame = received.poll(); frame != null; frame = received.poll()) {
                    if (frame.code() == type) {
                        return Optional.of(frame);
                    }
                }
                long remaining = deadline - System.nanoTime();
                socket.setSoTimeout(toMillis(remaining));
                int count = receivedOtherProtocol || remaining <= 0
                        ? -1
                        : socket.getInputStream().read(buffer);
                if (count < 0) {
                    return Optional.empty();
                }
                decoder.feed(Arrays.copyOf(buffer, count), this);
            }
        } catch (IOException timedOutOrClosed) {
            return Optional.empty();
        }
    }

    /** Returns at least 1, because a socket treats 0 as no timeout. */
    private static int toMillis(long nanos) {
        return (int) Math.max(1, Math.min(Integer.MAX_VALUE, TimeUnit.NANOSECONDS.toMillis(nanos)));
    }

    @Override
    public void onFrame(Frame frame) {
        received.add(frame);
    }

    @Override
    public void onNoise(byte[] bytes, int from, int to) {
        receivedOtherProtocol = true;
    }
}
