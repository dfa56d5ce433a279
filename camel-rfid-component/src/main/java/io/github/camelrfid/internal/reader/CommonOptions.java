package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.FieldSpec;

/** The URI options that more than one protocol supports, and that the protocol-independent code also has to read. */
public final class CommonOptions {
    public static final FieldSpec<Boolean> READ_TID = FieldSpec.of(
                    "readTid", BooleanType.PLAIN, "Whether each read includes the tag's TID.")
            .withDefault(false);

    public static final FieldSpec<Boolean> INPUT_EVENTS = FieldSpec.of(
                    "inputEvents", BooleanType.PLAIN, "Whether a change of an input becomes an event.")
            .withDefault(false);

    private CommonOptions() {}
}
