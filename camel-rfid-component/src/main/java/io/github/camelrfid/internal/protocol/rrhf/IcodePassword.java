package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Octets;
import java.util.List;

/** The five passwords of an ICODE label. Its text is the argument's value, and begins the names of its own arguments. */
@SuppressWarnings("ImmutableEnumChecker") // A field has no state.
enum IcodePassword {
    READ("read", "read password", "zeros"),
    WRITE("write", "write password", "zeros"),
    PRIVACY("privacy", "privacy password", "0F0F0F0F"),
    KILL("kill", "destroy password", "0F0F0F0F"),
    EAS_AFI("easAfi", "EAS and AFI password", "zeros");

    /** These open something for other commands. The other two go in the commands that need them. */
    static final List<IcodePassword> OPENING = List.of(READ, WRITE, EAS_AFI);

    static final Field<IcodePassword> WHICH = Field.of(
            "which",
            Choice.of(READ, 0x01)
                    .or(WRITE, 0x02)
                    .or(PRIVACY, 0x04)
                    .or(KILL, 0x08)
                    .or(EAS_AFI, 0x10),
            "The password.");

    /** What it is now, for a command that holds it. */
    final Field<byte[]> required;

    /** What it is now, to be presented before a command. */
    final Field<byte[]> present;

    /** What it is to be. */
    final Field<byte[]> next;

    private final String word;

    IcodePassword(String word, String inNxpsWords, String atFirst) {
        this.word = word;
        this.required = Field.of(
                        word + "Password",
                        Octets.of(4),
                        "An ICODE label's present " + inNxpsWords + ". A new label has " + atFirst + ".")
                .secret();
        this.present = required.optional().auxiliary();
        this.next = Field.of(
                        "new" + Character.toUpperCase(word.charAt(0)) + word.substring(1) + "Password",
                        Octets.of(4),
                        "What the " + inNxpsWords + " is to be.")
                .secret()
                .optional();
    }

    @Override
    public String toString() {
        return word;
    }
}
