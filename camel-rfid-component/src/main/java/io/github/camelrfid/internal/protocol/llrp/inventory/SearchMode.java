package io.github.camelrfid.internal.protocol.llrp.inventory;

/** Impinj's ways of choosing which tags answer an inventory. */
public enum SearchMode {
    READER_SELECTED("readerSelected", 0),
    SINGLE_TARGET("singleTarget", 1),
    DUAL_TARGET("dualTarget", 2),
    TAG_FOCUS("tagFocus", 3),
    SINGLE_TARGET_RESET("singleTargetReset", 5),
    DUAL_TARGET_RESET("dualTargetReset", 6);

    private final String optionValue;
    final int code;

    SearchMode(String optionValue, int code) {
        this.optionValue = optionValue;
        this.code = code;
    }

    @Override
    public String toString() {
        return optionValue;
    }
}
