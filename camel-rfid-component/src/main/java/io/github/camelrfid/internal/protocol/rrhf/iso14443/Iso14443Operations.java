package io.github.camelrfid.internal.protocol.rrhf.iso14443;

import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.CARD_ID;

import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.command.CommandOperation;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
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

/** The commands of ISO 14443A that find, select and halt a card. */
public final class Iso14443Operations {

    private static final String EXAMPLE = "{'tagId':'E3580128'}";

    static final FieldSpec<Integer> LEVEL = FieldSpec.of(
                    "level", EnumType.of(1, 0x93).or(2, 0x95).or(3, 0x97), "The cascade level.")
            .withDefault(1);
    static final FieldSpec<byte[]> UID_PART = FieldSpec.of(
            "uidPart", BytesType.of(4), "The UID's bytes at that level. They begin with 88 where it goes on.");

    private static final FieldSpec<byte[]> ATQA = FieldSpec.of("atqa", BytesType.of(2), "As the reader gives it.");
    private static final FieldSpec<byte[]> SAK = FieldSpec.of("sak", BytesType.of(1), "The card's acknowledgement.");
    private static final List<Integer> UID_BYTES_BY_CODE = List.of(4, 7, 10);

    static final CommandOperation<RrhfDriver> REQUEST =
            requestCommand(0x2001, 0x26, "requestCards", "Calls the cards that are not halted.");
    static final CommandOperation<RrhfDriver> WAKE_UP =
            requestCommand(0x2002, 0x52, "wakeCards", "Calls all cards, the halted too.");
    static final CommandOperation<RrhfDriver> ANTICOLLISION = selectionStep(
                    0x2006, "getUidPart", "After wakeCards or requestCards, gives a card's UID at one cascade level.")
            .takes(LEVEL)
            .returns(UID_PART)
            .example("{'level':1}");
    static final CommandOperation<RrhfDriver> SELECT_LEVEL = selectionStep(
                    0x2004, "selectUidPart", "After getUidPart, selects the card with that part of a UID.")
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
                                        "Tells the kind of a card. NTAG counts as ultralight.")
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
                                        "selectCard", Harm.NONE, "Selects a card. Other operations do that themselves.")
                                .sends(RrhfCodec.SELECT_BY_UID)
                                .takes(CARD_ID)
                                .example(EXAMPLE)
                                .runs((card, channel) -> Map.of()),
                        Iso14443Access.command(
                                        RrhfCodec.HALT,
                                        "haltCard",
                                        Harm.CHANGES,
                                        "Keeps a card out of inventories until wakeCards, or until it leaves the field.",
                                        "the card did not halt")
                                .example(EXAMPLE))));
        all.addAll(List.of(
                REQUEST,
                WAKE_UP,
                ANTICOLLISION,
                SELECT_LEVEL,
                selectionStep(0x2F03, "selectAnyCard", "Selects whichever card is there.")));
        return all;
    }

    private static CommandOperation<RrhfDriver> requestCommand(
            int code, int shortFrame, String name, String description) {
        return selectionStep(code, name, description)
                .takes(MessageSegment.fixed(shortFrame))
                .returns(ATQA)
                .onSuccess(
                        (driver, channel, values, result) -> {
                            // That the low byte comes first, as on the air, is inferred.
                            int size = (values.get(ATQA)[0] & 0xFF) >> 6;
                            if (size < UID_BYTES_BY_CODE.size()) {
                                result.put("uidBytes", UID_BYTES_BY_CODE.get(size));
                            }
                        },
                        "uidBytes");
    }

    private static CommandOperation<RrhfDriver> selectionStep(int code, String name, String description) {
        return new CommandOperation<>(Iso14443Operations::sendSelectionStep, code, name, Harm.NONE, description);
    }

    /** An error reply to 2002 was seen never to end, so silence from a living reader means "no card" too. */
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
}
