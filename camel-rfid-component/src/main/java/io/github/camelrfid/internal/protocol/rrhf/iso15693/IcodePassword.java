package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import java.util.List;

/**
 * The five passwords of an ICODE tag, each with the operation arguments in which a user passes it.
 *
 * <p>{@link #toString()} returns the name that users see. For example, the name {@code read} appears in
 * {@code which=read} and in the argument name {@code readPassword}.
 */
@SuppressWarnings("ImmutableEnumChecker") // The FieldSpec fields are immutable.
public enum IcodePassword {
    READ("read", "read password", "00000000"),
    WRITE("write", "write password", "00000000"),
    PRIVACY("privacy", "privacy password", "0F0F0F0F"),
    KILL("kill", "destroy password", "0F0F0F0F"),
    EAS_AFI("easAfi", "EAS and AFI password", "00000000");

    /**
     * The passwords that are sent to the tag in advance, with a separate command. The privacy and kill passwords work
     * differently: they are parameters of the command that they protect.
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

    /**
     * The argument for the current value of this password, in operations that cannot run without it because the
     * password is part of their command to the tag.
     */
    final FieldSpec<byte[]> requiredField;

    /**
     * The optional argument for the current value of this password. If it is given, the password is sent to the tag
     * before the operation's own command.
     */
    public final FieldSpec<byte[]> currentField;

    /** The optional argument with which the operation {@code setPassword} receives the new value of this password. */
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
