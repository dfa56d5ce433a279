package io.github.camelrfid.component;

import io.github.camelrfid.internal.protocol.mm.MmFamily;
import io.github.camelrfid.internal.protocol.rrhf.RrhfFamily;
import io.github.camelrfid.internal.protocol.soh.SohFamily;
import io.github.camelrfid.internal.reader.Family;
import io.github.camelrfid.internal.text.Spelling;
import io.github.camelrfid.operation.OperationInfo;
import java.util.List;

/** The reader families, named as in a URI. */
@SuppressWarnings("ImmutableEnumChecker") // A family has no state.
public enum RfidProtocol {
    /** The UHF reader with SOH framing and a tag database. */
    soh(new SohFamily()),
    /** UHF readers of the MM series. */
    mm(new MmFamily()),
    /** The HF reader RapidRadio RRHFOEM04. */
    rrhf(new RrhfFamily());

    private final Family<?> family;

    RfidProtocol(Family<?> family) {
        this.family = family;
    }

    /** The protocol of this name, in any case. A wrong name is refused with the choices. */
    public static RfidProtocol of(String name) {
        return Spelling.choose("protocol", name, RfidProtocol.class);
    }

    /** What a producer can ask of this family, for tools. */
    public List<OperationInfo> operations() {
        return family.operations().infos();
    }

    Family<?> family() {
        return family;
    }
}
