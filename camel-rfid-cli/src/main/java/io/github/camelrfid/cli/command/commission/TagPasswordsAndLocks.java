package io.github.camelrfid.cli.command.commission;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.internal.text.Hex;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The passwords and locks that a commissioning job sets on each tag after writing its EPC.
 *
 * @param passwords the arguments for the operation {@code setPassword}: {@code newAccessPassword},
 *     {@code newKillPassword}, both or neither
 * @param lockedAreas the memory banks and passwords to lock
 */
record TagPasswordsAndLocks(Map<String, String> passwords, List<String> lockedAreas) {
    static final String NEW_ACCESS_PASSWORD = "newAccessPassword";

    private static final List<String> AREAS = List.of("epc", "user", "tid", "accessPassword", "killPassword");
    private static final int PASSWORD_BYTES = 4;
    private static final String NO_PASSWORD = "00".repeat(PASSWORD_BYTES);

    /** Checks the command's options, and throws a usage error for an invalid one. */
    static TagPasswordsAndLocks of(
            @Nullable String accessPassword,
            @Nullable String killPassword,
            List<String> areas,
            @Nullable String currentPassword) {
        Map<String, String> passwords = new HashMap<>();
        if (accessPassword != null) {
            passwords.put(NEW_ACCESS_PASSWORD, parsePassword("--access-password", accessPassword));
        }
        if (killPassword != null) {
            passwords.put("newKillPassword", parsePassword("--kill-password", killPassword));
        }
        String current = currentPassword == null ? NO_PASSWORD : parsePassword("accessPassword", currentPassword);
        if (!areas.isEmpty()
                && passwords.getOrDefault(NEW_ACCESS_PASSWORD, current).equals(NO_PASSWORD)) {
            throw CliException.usageError(
                    "--lock needs an --access-password that is not zero, because anyone can change"
                            + " a locked tag whose password is zero");
        }
        return new TagPasswordsAndLocks(
                passwords,
                areas.stream().map(TagPasswordsAndLocks::parseArea).distinct().toList());
    }

    private static String parsePassword(String option, String text) {
        String expected = option + " must be " + 2 * PASSWORD_BYTES + " hex digits";
        try {
            byte[] password = Hex.parse(text);
            if (password.length == PASSWORD_BYTES) {
                return Hex.format(password);
            }
        } catch (IllegalArgumentException e) {
            throw CliException.usageError(expected, e);
        }
        throw CliException.usageError(expected);
    }

    private static String parseArea(String name) {
        return AREAS.stream()
                .filter(name.strip()::equalsIgnoreCase)
                .findAny()
                .orElseThrow(() -> CliException.usageError("--lock takes a list of " + String.join(", ", AREAS)));
    }

    /** Omits the passwords. */
    @Override
    public String toString() {
        return "a protection that locks " + lockedAreas;
    }
}
