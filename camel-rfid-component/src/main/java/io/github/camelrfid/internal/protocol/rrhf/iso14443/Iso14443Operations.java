package io.github.camelrfid.internal.protocol.rrhf.iso14443;

import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.CARD_ID;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.OFFSET;

import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.tag.BlockMemory;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The operations that find, identify, select and halt an ISO 14443A card. */
public final class Iso14443Operations {

    private static final String EXAMPLE = "{'tagId':'E3580128'}";

    static final FieldSpec<Integer> LEVEL = FieldSpec.of(
                    "level", EnumType.of(1, 0x93).or(2, 0x95).or(3, 0x97), "The cascade level.")
            .withDefault(1);
    static final FieldSpec<byte[]> UID_PART = FieldSpec.of(
            "uidPart",
            BytesType.of(4),
            "The four UID bytes of the cascade level. They begin with the"
                    + " cascade tag 88 if the UID continues at the next level.");

    private static final FieldSpec<byte[]> ATQA =
            FieldSpec.of("atqa", BytesType.of(2), "The card's answer to request (ATQA), in the reader's byte order.");
    private static final FieldSpec<byte[]> SAK =
            FieldSpec.of("sak", BytesType.of(1), "The card's select acknowledge (SAK).");
    private static final List<Integer> UID_BYTES_BY_CODE = List.of(4, 7, 10);

    static final SingleCommandOperation<RrhfDriver> REQUEST = requestCommand(
            0x2001,
            0x26,
            "requestCards",
            "Sends the ISO 14443A request command (REQA), which" + " all cards answer unless they are halted.");
    static final SingleCommandOperation<RrhfDriver> WAKE_UP = requestCommand(
            0x2002, 0x52, "wakeCards", "Sends the ISO 14443A wake-up command (WUPA), which halted cards also answer.");
    static final SingleCommandOperation<RrhfDriver> ANTICOLLISION = selectionStep(
                    0x2006,
                    "getUidPart",
                    "Returns the part of a card's UID for one cascade"
                            + " level. Send wakeCards or requestCards first.")
            .takes(LEVEL)
            .returns(UID_PART)
            .example("{'level':1}");
    static final SingleCommandOperation<RrhfDriver> SELECT_LEVEL = selectionStep(
                    0x2004,
                    "selectUidPart",
                    "Selects the card whose UID has the given part at" + " one cascade level. Send getUidPart first.")
            .takes(LEVEL, UID_PART)
            .returns(SAK)
            .onSuccess(
                    (driver, channel, values, result) ->
                            result.putAll(describe(new Iso14443Access.Sak(values.get(SAK)[0] & 0xFF))),
                    "uidComplete",
                    "kind")
            .example("{'level':1,'uidPart':'E3580128'}");

    private Iso14443Operations() {}

    public static List<Operation<RrhfDriver>> operations() {
        List<Operation<RrhfDriver>> all = new ArrayList<>(HfTagOperation.wrapAll(
                Iso14443Access::find,
                List.of(
                        new CompositeOperation<Iso14443Access>(
                                        "getCardInfo",
                                        Harm.NONE,
                                        "Returns the kind of an ISO 14443A card. An NTAG is reported as ultralight.")
                                .sends(
                                        RrhfCodec.SELECT_BY_UID,
                                        REQUEST.code(),
                                        WAKE_UP.code(),
                                        ANTICOLLISION.code(),
                                        SELECT_LEVEL.code())
                                .takes(CARD_ID)
                                .returns("sak", "uidComplete", "kind")
                                .example(EXAMPLE)
                                .runs((card, channel) -> card.readSak()
                                        .map(Iso14443Operations::describe)
                                        .orElseGet(() -> ResultMaps.of(
                                                "kind",
                                                CardKindDetector.detect(card, channel, FieldValues.NONE, 0)
                                                        .toString()))),
                        new CompositeOperation<Iso14443Access>(
                                        "selectCard",
                                        Harm.NONE,
                                        "Selects an ISO 14443A card by its UID. Other operations select their card automatically.")
                                .sends(RrhfCodec.SELECT_BY_UID)
                                .takes(CARD_ID)
                                .example(EXAMPLE)
                                .runs((card, channel) -> Map.of()),
                        Iso14443Access.command(
                                        RrhfCodec.HALT,
                                        "haltCard",
                                        Harm.CHANGES,
                                        "Halts an ISO 14443A card. The card is left out of inventories"
                                                + " until wakeCards is sent or the card leaves the field.",
                                        "the card did not halt")
                                .example(EXAMPLE))));
        all.addAll(List.of(
                REQUEST,
                WAKE_UP,
                ANTICOLLISION,
                SELECT_LEVEL,
                selectionStep(0x2F03, "selectAnyCard", "Selects any one ISO 14443A card in the field.")));
        return all;
    }

    private static SingleCommandOperation<RrhfDriver> requestCommand(
            int code, int shortFrame, String name, String description) {
        return selectionStep(code, name, description)
                .takes(MessageSegment.fixed(shortFrame))
                .returns(ATQA)
                .onSuccess(
                        (driver, channel, values, result) -> {
                            // The top two bits of the low byte of the card's answer (ATQA) give the size of its UID.
                            // The reader is assumed to send the low byte first, as the card does.
                            int size = (values.get(ATQA)[0] & 0xFF) >> 6;
                            if (size < UID_BYTES_BY_CODE.size()) {
                                result.put("uidBytes", UID_BYTES_BY_CODE.get(size));
                            }
                        },
                        "uidBytes");
    }

    private static SingleCommandOperation<RrhfDriver> selectionStep(int code, String name, String description) {
        return new SingleCommandOperation<>(Iso14443Operations::sendSelectionStep, code, name, Harm.NONE, description);
    }

    /**
     * Sends one of the commands that select a card, and throws {@link TagNotFoundException} if no card answers.
     *
     * <p>If the reader sends no valid reply but still answers a test request, that also counts as "no card". Some
     * readers truncate their error reply to the wake-up command (code 2002), and the driver discards truncated replies.
     */
    private static Frame sendSelectionStep(
            RrhfDriver driver, CommandChannel channel, Request request, String name, FieldValues arguments) {
        return channel.trySend(request)
                .filter(RrhfErrors::isOk)
                .orElseThrow(
                        () -> new TagNotFoundException("No card answered " + name + " at the " + channel.session()));
    }

    private static Map<String, Object> describe(Iso14443Access.Sak sak) {
        Map<String, Object> result =
                ResultMaps.of("sak", Hex.ofByte(sak.bits()), "uidComplete", !sak.isUidIncomplete());
        if (!sak.isUidIncomplete()) {
            result.put("kind", sak.kind().toString());
        }
        return result;
    }

    /** Selects the card that the arguments name, and returns the memory implementation for its kind. */
    public static BlockMemory findMemory(HfTagOperation.Invocation invocation) {
        CommandChannel channel = invocation.channel();
        FieldValues arguments = invocation.arguments();
        Iso14443Access card = Iso14443Access.find(invocation);
        Optional<Iso14443Access.Sak> sak = card.readSak();
        Iso14443Access.Kind kind = sak.map(Iso14443Access.Sak::kind)
                .orElseGet(() -> CardKindDetector.detect(card, channel, arguments, arguments.getInt(OFFSET)));
        return switch (kind) {
            case CLASSIC_MINI, CLASSIC_1K, CLASSIC_4K, CLASSIC ->
                new MifareClassicMemory(card, channel, kind, arguments);
            case ULTRALIGHT ->
                new UltralightMemory(card, channel, arguments.get(UltralightMemory.CHIP), sak.isPresent());
            case OTHER ->
                throw RrhfErrors.notSent(channel, card, "this reader cannot access the memory of this kind of card");
        };
    }
}
