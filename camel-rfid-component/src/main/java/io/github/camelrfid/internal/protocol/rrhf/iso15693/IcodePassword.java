package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import java.util.List;

/** The five passwords of an ICODE label. Its text is the argument's value, and begins the names of its own arguments. */
@SuppressWarnings("ImmutableEnumChecker")
public // A field has no state.
enum IcodePassword {
    READ("read", "read password", "zeros"),
    WRITE("write", "write password", "zeros"),
    PRIVACY("privacy", "privacy password", "0F0F0F0F"),
    KILL("kill", "destroy password", "0F0F0F0F"),
    EAS_AFI("easAfi", "EAS and AFI password", "zeros");

    /** These open something for other commands. The other two go in the commands that need them. */
    static final List<IcodePassword> ACCESS_PASSWORDS = List.of(READ, WRITE, EAS_AFI);

    static final FieldSpec<IcodePassword> WHICH = FieldSpec.of(
            "which",
            EnumType.of(READ, 0x01)
                    .or(WRITE, 0x02)
                    .or(PRIVACY, 0x04)
                    .or(KILL, 0x08)
                    .or(EAS_AFI, 0x10),
            "The password.");

    /** What it is now, for a command that holds it. */
    final FieldSpec<byte[]> requiredField;

    /** What it is now, to be presented before a command. */
    public final FieldSpec<byte[]> currentField;

    /** What it is to be. */
    final FieldSpec<byte[]> newField;

    private final String text;

    IcodePassword(String word, String inNxpsWords, String atFirst) {
        this.text = word;
        this.requiredField = FieldSpec.of(
                        word + "Password",
                        BytesType.of(4),
                        "An ICODE label's present " + inNxpsWords + ". A new label has " + atFirst + ".")
                .secret();
        this.currentField = requiredField.optional().auxiliary();
        this.newField = FieldSpec.of(
                        "new" + Character.toUpperCase(word.charAt(0)) + word.substring(1) + "Password",
                        BytesType.of(4),
                        "What the " + inNxpsWords + " is to be.")
                .secret()
                .optional();
    }

    @Override
    public String toString() {
        return text;
    }
}
