package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Implements the updateFirmware operation, which sends an image in numbered chunks. The reader installs the image only
 * when it receives a final, closing chunk.
 *
 * <p>A reply does not say which chunk it belongs to. If one reply arrives twice, all later replies are matched to the
 * wrong chunks. The reply to the last data chunk is then left over, and an error in it would go unnoticed. This class
 * therefore waits for such an extra reply before it sends the closing chunk, and aborts if that reply is an error.
 *
 * <p>Other operations detect duplicate replies by sending a different command between two requests. That is not
 * possible here, because the vendor's manual allows no other command between chunks.
 */
final class SohFirmwareUpdate {
    private static final int CHUNK_BYTES = 2500;
    private static final int MAX_BYTES = 19_398_064;
    private static final int CLOSING_INDEX = 0xFFFF;
    private static final String NOT_CLOSED = "The closing chunk was not sent, so the image is not installed";

    /**
     * The extra time to wait while the reader writes one chunk to flash. This time and {@link #IMAGE_CHECK_TIME} are
     * estimates, because the vendor's manual gives neither.
     */
    private static final Duration FLASH_WRITE_TIME = Duration.ofSeconds(2);

    private static final Duration IMAGE_CHECK_TIME = Duration.ofSeconds(10);
    private static final Duration MIN_LATE_REPLY_WAIT = Duration.ofMillis(500);

    private static final FieldSpec<byte[]> IMAGE = FieldSpec.of(
            "data",
            BytesType.between(1, MAX_BYTES),
            "The firmware image. It can also be sent as a binary body or a stream.");
    private static final FieldSpec<Number> INDEX =
            FieldSpec.of("index", NumberType.of(2, 0, CLOSING_INDEX), "The chunk number, from 0.");
    private static final SingleCommandOperation<SohDriver> CHUNK = SohOperations.command(
                    SohCodec.UPDATE_FIRMWARE, "the firmware", Harm.IRREVERSIBLE, "")
            .takes(INDEX, IMAGE.optional())
            .customizeRequest(
                    request -> request.withExtraWait(request.data().length > 2 ? FLASH_WRITE_TIME : IMAGE_CHECK_TIME));

    private SohFirmwareUpdate() {}

    static Operation<SohDriver> operation() {
        return new CompositeOperation<SohDriver>(
                        "updateFirmware",
                        Harm.IRREVERSIBLE,
                        "Installs a firmware image. If the transfer fails, the reader is not told to install the image.")
                .sends(CHUNK.code())
                .takes(IMAGE)
                .binaryBodyIs(IMAGE)
                .returns("bytes", "chunks")
                .example("{'data':'00112233'}")
                .preparedBy((arguments, context) ->
                        (driver, channel) -> send(driver, channel, arguments.get(IMAGE), context.progress()));
    }

    private static Map<String, Object> send(
            SohDriver driver, CommandChannel channel, byte[] image, DoubleConsumer progress) {
        int chunks = (image.length + CHUNK_BYTES - 1) / CHUNK_BYTES;
        LateErrorListener lateErrors = new LateErrorListener();
        channel.session().addUnsolicitedListener(lateErrors);
        try {
            MonotonicClock clock = channel.session().clock();
            long slowestNanos = 0;
            for (int index = 0; index < chunks; index++) {
                progress.accept((double) index / chunks);
                long startNanos = clock.nanoTime();
                sendChunk(driver, channel, image, index, chunks);
                slowestNanos = Math.max(slowestNanos, clock.nanoTime() - startNanos);
            }
            channel.sleep(MIN_LATE_REPLY_WAIT.plusNanos(2 * slowestNanos));
        } finally {
            channel.session().removeUnsolicitedListener(lateErrors);
        }
        Frame refusal = lateErrors.refusal;
        if (refusal != null) {
            throw RfidExceptions.withDetail(
                    SohErrors.refused(channel.session(), "a chunk of the firmware", refusal), NOT_CLOSED);
        }
        try {
            CHUNK.send(driver, channel, FieldValues.of(INDEX, CLOSING_INDEX));
        } catch (RfidException e) {
            throw RfidExceptions.withDetail(
                    e, "The error occurred at the closing chunk, after all " + chunks + " chunks of data");
        }
        progress.accept(1);
        channel.onReaderRestart(Duration.ZERO);
        return ResultMaps.of("bytes", image.length, "chunks", chunks);
    }

    private static void sendChunk(SohDriver driver, CommandChannel channel, byte[] image, int index, int chunks) {
        int from = index * CHUNK_BYTES;
        byte[] chunk = Arrays.copyOfRange(image, from, Math.min(image.length, from + CHUNK_BYTES));
        try {
            CHUNK.send(driver, channel, FieldValues.of(INDEX, index).with(IMAGE, chunk));
        } catch (RfidException e) {
            throw RfidExceptions.withDetail(
                    e,
                    "The error occurred at chunk " + index + " of the chunks 0 to " + (chunks - 1) + ". " + NOT_CLOSED);
        }
    }

    /** Records an error reply to a firmware chunk, if the reply arrives when the driver is not waiting for one. */
    private static final class LateErrorListener implements Consumer<Frame> {
        private volatile @Nullable Frame refusal;

        @Override
        public void accept(Frame frame) {
            if ((frame.code() == CHUNK.code() || frame.code() == Frame.NONE) && frame.status() != SohCodec.OK) {
                refusal = frame;
            }
        }
    }
}
