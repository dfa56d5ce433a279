package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import java.util.List;

/**
 * The five passwords of an ICODE tag, each with its arguments. {@link #toString()} returns the value of the argument
 * {@code which}, which is also used in the argument names, as in {@code readPassword}.
 */
@SuppressWarnings("ImmutableEnumChecker")
public // Field specs are immutable.
enum IcodePassword {
    READ("read", "read password", "00000000"),
    WRITE("write", "write password", "00000000"),
    PRIVACY("privacy", "privacy password", "0F0F0F0F"),
    KILL("kill", "destroy password", "0F0F0F0F"),
    EAS_AFI("easAfi", "EAS and AFI password", "00000000");

    /**
     * The passwords that are presented before another command. The privacy and kill passwords are sent inside the
     * commands that need them.
     */
    static final List<IcodePassword> ACCESS_PASSWORDS = List.of(READ, WRITE, EAS_AFI);

    static final FieldSpec<IcodePassword> WHICH = FieldSpec.of(
            "which",
            EnumType.of(READ, 0x01)
                    .or(WRITE, 0x02)
                    .or(PRIVACY, 0x04)
                    .or(KILL, 0x08)
                    .or(EAS_AFI, 0x10),
            "Which of the tag's passwords is meant.");

    /** The current password as a required argument, for a command that contains the password. */
    final FieldSpec<byte[]> requiredField;

    /** The current password as an optional argument, which is presented to the tag before a command. */
    public final FieldSpec<byte[]> currentField;

    /** The new password, as an optional argument of {@code setPassword}. */
    final FieldSpec<byte[]> newField;

    private final String text;

    IcodePassword(String text, String nxpName, String factoryDefault) {
        this.text = text;
        this.requiredField = FieldSpec.of(
                        text + "Password",
                        BytesType.of(4),
                        "The current " + nxpName + " of an ICODE tag. The factory default is " + factoryDefault + ".")
                .secret();
        this.currentField = requiredField.optional().auxiliary();
        this.newField = FieldSpec.of(
                        "new" + Character.toUpperCase(text.charAt(0)) + text.substring(1) + "Password",
                        BytesType.of(4),
                        "The new " + nxpName + ".")
                .secret()
                .optional();
    }

    @Override
    public String toString() {
        return text;
    }
}
