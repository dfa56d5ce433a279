package io.github.camelrfid.simulator.internal.iso15693;

import io.github.camelrfid.simulator.Iso15693Tag.Password;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Refusal;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What an ICODE SLIX2 adds to a label: passwords, two protected pages, EAS, privacy and destroy. */
public final class Icode {

    private static final int LAST_POINTER = 78;
    private static final int READ_PROTECTED = 1;
    private static final int WRITE_PROTECTED = 2;
    private static final int PROTECTION_BITS = 0x33;

    /** Bits 0 to 6, 8, 10, 12 and 13, low byte first as on the air. */
    private static final String FEATURES = "7F350000";

    private final Map<Password, byte[]> passwords = new EnumMap<>(Password.class);
    private final Set<Password> presented = EnumSet.noneOf(Password.class);
    private final Set<Password> lockedPasswords = EnumSet.noneOf(Password.class);
    private final Register eas = new Register();
    private int pointer;
    private int protection;
    private boolean protectionLocked;
    private boolean needsBothPasswords;
    private boolean easProtected;
    private boolean afiProtected;
    private volatile boolean isPrivate;
    private volatile boolean destroyed;

    /** Takes the byte that names a password by one bit. */
    public static Password which(Call call) {
        int identifier = call.u8(1, 0x10);
        Refusal.unless(Integer.bitCount(identifier) == 1);
        return List.of(Password.values()).get(Integer.numberOfTrailingZeros(identifier));
    }

    public synchronized void present(Password which, byte[] password) {
        Refusal.unless(!isPrivate || which == Password.PRIVACY);
        checkIs(which, password);
        presented.add(which);
        isPrivate = false;
    }

    /** The new password counts at once, so it must be presented before it opens anything. */
    public synchronized void writePassword(Call call, Password which, byte[] password) {
        Refusal.unless(presented.contains(which) && !lockedPasswords.contains(which));
        call.commit(() -> {
            passwords.put(which, password);
            presented.remove(which);
        });
    }

    public synchronized void lockPassword(Call call, Password which) {
        Refusal.unless(presented.contains(which));
        call.commit(() -> lockedPasswords.add(which));
    }

    public synchronized void requireBothPasswords(Call call) {
        checkBothPresented();
        call.commit(() -> needsBothPasswords = true);
    }

    public synchronized void protectPages(Call call, int firstHighBlock, int status) {
        checkBothPresented();
        Refusal.unless(!protectionLocked && firstHighBlock <= LAST_POINTER && (status & ~PROTECTION_BITS) == 0);
        call.commit(() -> {
            pointer = firstHighBlock;
            protection = status;
        });
    }

    public synchronized void lockProtection(Call call, int firstHighBlock) {
        checkBothPresented();
        Refusal.unless(firstHighBlock == pointer);
        call.commit(() -> protectionLocked = true);
    }

    public synchronized void destroy(Call call, byte[] password) {
        checkIs(Password.DESTROY, password);
        call.commit(() -> destroyed = true);
    }

    public synchronized void enablePrivacy(Call call, byte[] password) {
        checkIs(Password.PRIVACY, password);
        call.commit(() -> isPrivate = true);
    }

    public synchronized void protectEasOrAfi(Call call, boolean afi) {
        Refusal.unless(presented.contains(Password.EAS_AFI));
        call.commit(() -> {
            afiProtected |= afi;
            easProtected |= !afi;
        });
    }

    /** Returns the EAS bit for a change, if its password allows one. */
    public synchronized Register easToChange() {
        Refusal.unless(!easProtected || presented.contains(Password.EAS_AFI));
        return eas;
    }

    /** No command of the reader shows the EAS id, so only the right to write it is kept track of. */
    public void checkEasIdChange() {
        Refusal.unless(easToChange().lockBit() == 0);
    }

    public synchronized void checkAfiChange() {
        Refusal.unless(!afiProtected || presented.contains(Password.EAS_AFI));
    }

    public synchronized byte[] systemInformation(Register afi, Register dsfid) {
        int locks = afi.lockBit() | (eas.lockBit() << 1) | (dsfid.lockBit() << 2) | (protectionLocked ? 8 : 0);
        return Bytes.join(Bytes.of(pointer, protection, locks), Bytes.of(FEATURES));
    }

    synchronized void checkRead(int block) {
        checkOpens(block, READ_PROTECTED, Password.READ);
    }

    /** A page that is protected from reading is protected from writing too. */
    synchronized void checkWrite(int block) {
        checkRead(block);
        checkOpens(block, WRITE_PROTECTED, Password.WRITE);
    }

    private void checkOpens(int block, int bit, Password password) {
        if (((block < pointer ? protection : protection >> 4) & bit) == 0) {
            return;
        }
        Refusal.unless(presented.contains(password));
        if (needsBothPasswords) {
            checkBothPresented();
        }
    }

    private void checkBothPresented() {
        Refusal.unless(presented.contains(Password.READ) && presented.contains(Password.WRITE));
    }

    private void checkIs(Password which, byte[] password) {
        Refusal.unless(Arrays.equals(password, password(which)));
    }

    synchronized void forgetPresentedPasswords() {
        presented.clear();
    }

    public synchronized byte[] password(Password which) {
        return passwords.getOrDefault(
                which, Bytes.of(which == Password.PRIVACY || which == Password.DESTROY ? "0F0F0F0F" : "00000000"));
    }

    public synchronized void password(Password which, byte[] password) {
        passwords.put(which, password);
    }

    public boolean easOn() {
        return eas.get() == 1;
    }

    public boolean isPrivate() {
        return isPrivate;
    }

    public boolean destroyed() {
        return destroyed;
    }
}
