package io.github.camelrfid.simulator.internal.iso15693;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The features that an ICODE SLIX2 adds to ISO 15693: passwords, two protectable memory pages, EAS, privacy mode and
 * the destroy command.
 */
public final class IcodeFeatures {

    /**
     * The passwords of an ICODE tag, as in the public enum {@code Iso15693Tag.Password}. A command names a password
     * with one bit, and the constants are in the order of those bits.
     */
    public enum Password {
        READ,
        WRITE,
        PRIVACY,
        DESTROY,
        EAS_AFI
    }

    private static final int LAST_POINTER = 78;
    private static final int READ_PROTECTED = 1;
    private static final int WRITE_PROTECTED = 2;
    private static final int PROTECTION_BITS = 0x33;

    /**
     * The feature flags that the tag returns for the command "get NXP system information", low byte first. Bits 0 to 6,
     * 8, 10, 12 and 13 are set.
     */
    private static final String FEATURES = "7F350000";

    private final Map<Password, byte[]> passwords = new EnumMap<>(Password.class);
    private final Set<Password> presented = EnumSet.noneOf(Password.class);
    private final Set<Password> lockedPasswords = EnumSet.noneOf(Password.class);
    private final LockableByte eas = new LockableByte();
    /**
     * The block at which the memory is divided into two separately protected pages. The high page starts at this block,
     * and the blocks below it form the low page.
     */
    private int pointer;

    private int protection;
    private boolean protectionLocked;
    private boolean needsBothPasswords;
    private boolean easProtected;
    private boolean afiProtected;
    private volatile boolean isPrivate;
    private volatile boolean destroyed;

    /** Reads the password identifier, a byte in which exactly one bit is set. */
    public static Password readPasswordId(RequestContext request) {
        int identifier = request.readU8(1, 0x10);
        CommandFailedException.throwUnless(Integer.bitCount(identifier) == 1);
        return List.of(Password.values()).get(Integer.numberOfTrailingZeros(identifier));
    }

    public synchronized void presentPassword(Password passwordId, byte[] password) {
        CommandFailedException.throwUnless(!isPrivate || passwordId == Password.PRIVACY);
        checkPassword(passwordId, password);
        presented.add(passwordId);
        isPrivate = false;
    }

    /**
     * Changes a password. The access that the old password granted ends immediately, so the host must then present the
     * new password.
     */
    public synchronized void writePassword(RequestContext request, Password passwordId, byte[] password) {
        CommandFailedException.throwUnless(presented.contains(passwordId) && !lockedPasswords.contains(passwordId));
        request.commit(() -> {
            passwords.put(passwordId, password);
            presented.remove(passwordId);
        });
    }

    public synchronized void lockPassword(RequestContext request, Password passwordId) {
        CommandFailedException.throwUnless(presented.contains(passwordId));
        request.commit(() -> lockedPasswords.add(passwordId));
    }

    public synchronized void requireBothPasswords(RequestContext request) {
        checkBothPresented();
        request.commit(() -> needsBothPasswords = true);
    }

    public synchronized void protectPages(RequestContext request, int firstHighBlock, int status) {
        checkBothPresented();
        CommandFailedException.throwUnless(
                !protectionLocked && firstHighBlock <= LAST_POINTER && (status & ~PROTECTION_BITS) == 0);
        request.commit(() -> {
            pointer = firstHighBlock;
            protection = status;
        });
    }

    public synchronized void lockProtection(RequestContext request, int firstHighBlock) {
        checkBothPresented();
        CommandFailedException.throwUnless(firstHighBlock == pointer);
        request.commit(() -> protectionLocked = true);
    }

    public synchronized void destroy(RequestContext request, byte[] password) {
        checkPassword(Password.DESTROY, password);
        request.commit(() -> destroyed = true);
    }

    public synchronized void enablePrivacy(RequestContext request, byte[] password) {
        checkPassword(Password.PRIVACY, password);
        request.commit(() -> isPrivate = true);
    }

    public synchronized void protectEasOrAfi(RequestContext request, boolean afi) {
        CommandFailedException.throwUnless(presented.contains(Password.EAS_AFI));
        request.commit(() -> {
            afiProtected |= afi;
            easProtected |= !afi;
        });
    }

    /**
     * Returns the EAS bit so that the caller can change it. Fails if EAS is protected and its password has not been
     * presented.
     */
    public synchronized LockableByte easForWriting() {
        CommandFailedException.throwUnless(!easProtected || presented.contains(Password.EAS_AFI));
        return eas;
    }

    /** Checks that the EAS id may be written. The id is not stored, because no reader command returns it. */
    public void checkEasIdChange() {
        CommandFailedException.throwUnless(easForWriting().lockBit() == 0);
    }

    public synchronized void checkAfiChange() {
        CommandFailedException.throwUnless(!afiProtected || presented.contains(Password.EAS_AFI));
    }

    public synchronized byte[] systemInformation(LockableByte afi, LockableByte dsfid) {
        int locks = afi.lockBit() | (eas.lockBit() << 1) | (dsfid.lockBit() << 2) | (protectionLocked ? 8 : 0);
        return Bytes.join(Bytes.of(pointer, protection, locks), Bytes.of(FEATURES));
    }

    synchronized void checkRead(int block) {
        checkPageAccess(block, READ_PROTECTED, Password.READ);
    }

    /** Checks that a block may be written. Read protection also prevents writing. */
    synchronized void checkWrite(int block) {
        checkRead(block);
        checkPageAccess(block, WRITE_PROTECTED, Password.WRITE);
    }

    private void checkPageAccess(int block, int bit, Password password) {
        if (((block < pointer ? protection : protection >> 4) & bit) == 0) {
            return;
        }
        CommandFailedException.throwUnless(presented.contains(password));
        if (needsBothPasswords) {
            checkBothPresented();
        }
    }

    private void checkBothPresented() {
        CommandFailedException.throwUnless(presented.contains(Password.READ) && presented.contains(Password.WRITE));
    }

    private void checkPassword(Password passwordId, byte[] password) {
        CommandFailedException.throwUnless(Arrays.equals(password, password(passwordId)));
    }

    synchronized void forgetPresentedPasswords() {
        presented.clear();
    }

    public synchronized byte[] password(Password passwordId) {
        return passwords.getOrDefault(
                passwordId,
                Bytes.of(passwordId == Password.PRIVACY || passwordId == Password.DESTROY ? "0F0F0F0F" : "00000000"));
    }

    public synchronized void password(Password passwordId, byte[] password) {
        passwords.put(passwordId, password);
    }

    public boolean isEasOn() {
        return eas.get() == 1;
    }

    public boolean isPrivate() {
        return isPrivate;
    }

    public boolean isDestroyed() {
        return destroyed;
    }
}
